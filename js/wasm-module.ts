import { length, text } from "./generated/bytes.js";

/** Compiles the module from the bytes inside the JavaScript. The workerd build has wasm-module.workerd.ts instead. */
export function wasmModule(): WebAssembly.Module {
  const bytes = new Uint8Array(length);
  // A byte is a character from "?" up for its low six bits, after a digit for its high two unless they are 0.
  // The loop has no branch, since one that cannot be predicted makes it three times slower.
  for (let at = 0, nth = 0, high = 0; nth < length; at++) {
    const low = text.charCodeAt(at) - 63;
    const isDigit = low >>> 31;
    bytes[nth] = high | low;
    nth += 1 - isDigit;
    high = isDigit * ((low + 15) << 6);
  }
  return new WebAssembly.Module(bytes);
}
