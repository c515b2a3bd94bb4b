import { parse } from "yaml";

/** The values of a scattering problem's file. Only what the page changes is spelt out. */
export interface ScatteringFile extends Record<string, unknown> {
  wavenumber?: unknown;
  tolerance?: unknown;
  incident?: { type?: string; angle?: unknown; direction?: unknown };
  obstacles?: { shape: object; condition?: unknown }[];
  mesh?: string;
  boundaries?: Record<string, unknown>;
}

export interface Opened {
  readonly file: ScatteringFile;
  readonly mesh?: Uint8Array;
}

/** The rim round a mesh is open, and its other sides are walls. */
async function conditionsFor(bytes: Uint8Array, name: string, wall: unknown): Promise<Record<string, unknown>> {
  const [{ readGmsh }, { connectedParts }] = await Promise.all([import("@anechoic/io"), import("@anechoic/mesh")]);
  const { mesh } = readGmsh(bytes, { name });
  const around = new Set(connectedParts(mesh)[0].map(({ cell, side }) => `${cell} ${side}`));
  const sides = [...mesh.boundaries].filter(([, [facet]]) => facet && !mesh.across(facet));
  return Object.fromEntries(
    sides.map(([group, [{ cell, side }]]) => [group, around.has(`${cell} ${side}`) ? "open" : wall]),
  );
}

/** The problem after some files are opened: a problem file, a Gmsh mesh, or one of each. */
export async function openFiles(files: readonly File[], current: Opened, wall: unknown): Promise<Opened> {
  const { decodeText } = await import("@anechoic/io");
  const bytesOf = async (file: File): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
  const meshFile = files.find(({ name }) => /\.msh$/i.test(name));
  const problemFile = files.find((file) => file !== meshFile);
  const mesh = meshFile && (await bytesOf(meshFile));
  if (problemFile) {
    const file: ScatteringFile | null = parse(decodeText(await bytesOf(problemFile)));
    if (file?.kind !== "scattering")
      throw new Error(`This page opens files of "kind: scattering", and ${problemFile.name} is none.`);
    if (file.mesh && !mesh) throw new Error(`${problemFile.name} needs ${file.mesh}. Open the two together.`);
    return { file, mesh };
  }
  if (!meshFile || !mesh) return current;
  const { kind, wavenumber, incident, tolerance } = current.file;
  return {
    file: {
      kind,
      wavenumber,
      incident,
      tolerance,
      mesh: meshFile.name,
      boundaries: await conditionsFor(mesh, meshFile.name, wall),
    },
    mesh,
  };
}
