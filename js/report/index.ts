export { analyse } from "./analyse.js";
export type * from "./types.js";
export { describe } from "./words/describe.js";
