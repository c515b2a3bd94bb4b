/** `Workspace.allocate`. It calls out to JavaScript, so keep it out of hot loops. */
export declare function allocate(bytes: usize): usize;

/** `Workspace.free`. */
export declare function free(address: usize): void;
