import { lzmaBase64 } from "./generated/bytes.js";
import { decodeLzma } from "./lzma.js";

/** Compiles the module from the bytes inside the JavaScript. The workerd build has wasm-module.workerd.ts instead. */
export function wasmModule(): WebAssembly.Module {
  return new WebAssembly.Module(decodeLzma(fromBase64(lzmaBase64)));
}

function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
