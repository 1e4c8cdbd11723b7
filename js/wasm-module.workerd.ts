// @ts-expect-error: the build puts this file beside the bundle, and the host compiles it before any script runs.
import compiled from "./shiftpoint.wasm";

/** Cloudflare's workerd forbids compiling from bytes, so there the module is a file of its own. */
export function wasmModule(): WebAssembly.Module {
  return compiled;
}
