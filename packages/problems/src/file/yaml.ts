// Loaded on demand. A bundler can name the exports of a CommonJS package only through a static import.
export { type Document, isMap, isNode, isSeq, parseDocument } from "yaml";
