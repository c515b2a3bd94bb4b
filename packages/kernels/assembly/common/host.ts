/** Throws in JavaScript, and so ends the kernel: a memory of so many bytes is not to be had. */
export declare function outOfMemory(bytes: f64): void;

/** Throws in JavaScript: the address was not allocated, or something wrote over its header. */
export declare function notAllocated(address: usize): void;
