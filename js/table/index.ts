export { MAX_FILE_BYTES, ReadError } from "./errors.js";
export { readTable } from "./read.js";
export { readRuns } from "./runs/read.js";
export type * from "./types.js";
