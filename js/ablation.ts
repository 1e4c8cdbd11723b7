// The entry of the accuracy benchmark's variant. It is no part of the package.

export * from "./index.js";
export { wasm } from "./load.js";
