import { lzmaBase64, streamStarts } from "./generated/bytes.js";
import { decodeLzma } from "./lzma.js";
import { joinStreams } from "./streams.js";

/** Compiles the module from the bytes inside the JavaScript. The workerd build has wasm-module.workerd.ts instead. */
export function wasmModule(): WebAssembly.Module {
  return new WebAssembly.Module(joinStreams(decodeLzma(fromBase64(lzmaBase64)), streamStarts));
}

function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
