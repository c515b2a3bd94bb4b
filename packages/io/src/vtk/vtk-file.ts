import { escapeMarkup } from "@anechoic/core/internal";
import { zlibSync } from "fflate";
import { ByteWriter } from "../bytes.ts";

type DataArray = readonly [name: string, values: Float64Array | Int32Array | Uint8Array, components?: number];

/** A VTK file in XML, of one piece, while it is written. */
export class VtkFile {
  readonly #out = new ByteWriter();
  readonly #type: string;

  constructor(type: string, attributes = "") {
    this.#type = type;
    this.#out.text(`<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="${type}" version="1.0" `);
    this.#out.text('byte_order="LittleEndian" header_type="UInt32" compressor="vtkZLibDataCompressor">\n');
    this.#out.text(`<${type}${attributes}>\n`);
  }

  startPiece(attributes: string): void {
    this.#out.text(`<Piece${attributes}>\n`);
  }

  element(name: string, attributes: string, arrays: Iterable<DataArray>): void {
    this.#out.text(`<${name}${attributes}>\n`);
    for (const array of arrays) this.#writeArray(array);
    this.#out.text(`</${name}>\n`);
  }

  /** One compressed block in base 64, after a header of the number of blocks and their sizes. */
  #writeArray([name, values, components = 1]: DataArray): void {
    const out = this.#out;
    const type = { 8: "Float64", 4: "Int32", 1: "UInt8" }[values.BYTES_PER_ELEMENT];
    const shape = `NumberOfComponents="${components}" NumberOfTuples="${values.length / components}"`;
    const packed = zlibSync(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), { level: 1 });
    out.text(`<DataArray type="${type}" Name="${escapeMarkup(name)}" ${shape} format="binary">`);
    out.base64(new Uint8Array(Uint32Array.of(1, values.byteLength, values.byteLength, packed.length).buffer));
    out.base64(packed);
    out.text("</DataArray>\n");
  }

  finish(): Uint8Array {
    this.#out.text(`</Piece>\n</${this.#type}>\n</VTKFile>\n`);
    return this.#out.finish();
  }
}
