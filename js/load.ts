import * as bindings from "./generated/bindings.js";
import { wasmModule } from "./wasm-module.js";

/** The smallest valid module: the magic number and the version. */
const EMPTY_MODULE = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** A type section with one function that takes a v128, which only an engine with SIMD accepts. */
const SIMD_SECTION = [1, 5, 1, 0x60, 1, 0x7b, 0];

const SUPPORTED = "Chrome 115, Firefox 102, Safari 16.4, Node 18 or later";

let started = false;

/** The wasm bindings. The first call compiles the module, so importing the package does not and cannot fail on it. */
export function wasm(): typeof bindings {
  if (!started) instantiate();
  started = true;
  return bindings;
}

function instantiate(): void {
  try {
    bindings.initSync({ module: wasmModule() });
  } catch (cause) {
    throw new Error(`shiftpoint cannot start: ${obstacle(cause)}`, { cause });
  }
}

/** Engines word their errors differently, so the obstacle is found by trying smaller modules. */
function obstacle(cause: unknown): string {
  if (typeof WebAssembly === "undefined") {
    return "WebAssembly is missing or switched off here, as it is in a browser's lockdown mode or under node --jitless.";
  }
  if (!compiles(EMPTY_MODULE)) {
    const cure =
      globalThis.navigator?.userAgent === "Cloudflare-Workers"
        ? 'Bundle with the export condition "workerd", and upload shiftpoint.wasm as a compiled module, as Wrangler does.'
        : "In a page, add 'wasm-unsafe-eval' to script-src in the Content Security Policy.";
    return `compiling WebAssembly is forbidden here. ${cure}`;
  }
  if (!compiles([...EMPTY_MODULE, ...SIMD_SECTION])) {
    return `this engine lacks WebAssembly SIMD. Use ${SUPPORTED}.`;
  }
  return `this engine refused the WebAssembly module (${cause}). It runs in ${SUPPORTED}.`;
}

function compiles(bytes: number[]): boolean {
  try {
    new WebAssembly.Module(Uint8Array.from(bytes));
    return true;
  } catch {
    return false;
  }
}
