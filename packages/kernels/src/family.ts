/** A WebAssembly module as text. */
interface Binary {
  readonly base64: string;
  /** The place of the byte that says whether its memory is shared. */
  readonly sharedFlag: number;
}

/** A family of kernels, not yet compiled. */
export interface Family<Kernels> {
  readonly plain: Binary;
  /** The same with the fused multiply-add of relaxed SIMD, if the family has a use for it. */
  readonly fused?: Binary;
  /** Never set: it only carries the type of the module's functions. */
  readonly kernels?: Kernels;
}

/** A module of one function, whose one operation is `f64x2.relaxed_madd`. */
const FUSED_PROBE = "AGFzbQEAAAABBgFgAXsBewMCAQAKDQELACAAIAAgAP2HAgs=";
/** The limits of a memory that has a maximum and is shared. */
const SHARED = 3;

const ownModules = new WeakMap<Family<unknown>, WebAssembly.Module>();
const sharedModules = new WeakMap<Family<unknown>, WebAssembly.Module>();
let canFuse: boolean | undefined;

function decode(base64: string): Uint8Array<ArrayBuffer> {
  if (globalThis.Buffer) return Buffer.from(base64, "base64");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Compiles a family, once, for this runtime and for a shared or an unshared memory. */
export function moduleOf(family: Family<unknown>, isShared: boolean): WebAssembly.Module {
  const modules = isShared ? sharedModules : ownModules;
  let module = modules.get(family);
  if (!module) {
    canFuse ??= WebAssembly.validate(decode(FUSED_PROBE));
    const { base64, sharedFlag } = (canFuse && family.fused) || family.plain;
    const bytes = decode(base64);
    if (isShared) bytes[sharedFlag] = SHARED;
    module = new WebAssembly.Module(bytes);
    modules.set(family, module);
  }
  return module;
}
