/** An address, indexed as 32-bit integers without checks. */
@unmanaged
export class Ints {
  @inline
  @operator("[]")
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + (usize(index) << 2));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (usize(index) << 2), value);
  }

  /** The array that starts at `index`. */
  @inline
  from(index: i32): Ints {
    return changetype<Ints>(changetype<usize>(this) + (usize(index) << 2));
  }

  fill(value: i32, count: i32): Ints {
    for (let i = 0; i < count; i++) this[i] = value;
    return this;
  }

  copy(source: Ints, count: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), usize(count) << 2);
  }

  swap(i: i32, j: i32): void {
    const held = this[i];
    this[i] = this[j];
    this[j] = held;
  }
}

/** An address, indexed as doubles without checks. */
@unmanaged
export class Doubles {
  @inline
  @operator("[]")
  get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + (usize(index) << 3));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + (usize(index) << 3), value);
  }
}

/** Address 0, for arrays that are absent or not yet set. */
export const NO_INTS = changetype<Ints>(0);
export const NO_DOUBLES = changetype<Doubles>(0);
