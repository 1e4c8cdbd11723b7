import { length, text } from "./generated/bytes.js";

/** Compiles the module from the bytes inside the JavaScript. The workerd build has wasm-module.workerd.ts instead. */
export function wasmModule(): WebAssembly.Module {
  const bytes = new Uint8Array(length);
  // A byte is a character from "?" up for its low six bits, after a digit for its high two unless they are 0.
  for (let nth = 0, at = 0; nth < length; nth++) {
    const code = text.charCodeAt(at++);
    bytes[nth] = code < 63 ? ((code - 48) << 6) | (text.charCodeAt(at++) - 63) : code - 63;
  }
  return new WebAssembly.Module(bytes);
}
