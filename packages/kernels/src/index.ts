export * from "./generated/index.ts";
export { type Family, Workspace } from "./workspace.ts";
