export { analyse } from "./analyse.js";
export type * from "./types.js";
export { describe, figuresOf } from "./words/describe.js";
