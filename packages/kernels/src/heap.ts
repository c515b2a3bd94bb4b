const ALIGNMENT = 16;

/** A first-fit allocator of addresses. It keeps its books outside the memory that it manages. */
export class Heap {
  /** The address above everything that is in use. */
  top: number;
  readonly #sizes = new Map<number, number>();
  /** The free ranges below the top, in rising order, no two of them adjacent. */
  readonly #gaps: { start: number; end: number }[] = [];

  constructor(bottom: number) {
    this.top = bottom;
  }

  allocate(bytes: number): number {
    const size = Math.max(1, Math.ceil(bytes / ALIGNMENT)) * ALIGNMENT;
    const address = this.#take(size);
    this.#sizes.set(address, size);
    return address;
  }

  free(address: number): void {
    const size = this.#sizes.get(address);
    if (size === undefined) throw new RangeError(`Address ${address} is not allocated.`);
    this.#sizes.delete(address);
    const gaps = this.#gaps;
    const gap = { start: address, end: address + size };
    let index = gaps.length;
    while (index > 0 && gaps[index - 1].start > address) index--;
    if (index < gaps.length && gaps[index].start === gap.end) gap.end = gaps.splice(index, 1)[0].end;
    if (index > 0 && gaps[index - 1].end === gap.start) gap.start = gaps.splice(--index, 1)[0].start;
    if (gap.end === this.top) this.top = gap.start;
    else gaps.splice(index, 0, gap);
  }

  #take(size: number): number {
    const gaps = this.#gaps;
    for (let index = 0; index < gaps.length; index++) {
      const gap = gaps[index];
      if (gap.end - gap.start < size) continue;
      gap.start += size;
      if (gap.start === gap.end) gaps.splice(index, 1);
      return gap.start - size;
    }
    this.top += size;
    return this.top - size;
  }
}
