export type { Family } from "./family.ts";
export * from "./generated/index.ts";
export { Scratch } from "./scratch.ts";
export { ThreadPool, threadCount } from "./thread-pool.ts";
export { Workspace } from "./workspace.ts";
