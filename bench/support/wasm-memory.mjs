// The package keeps its wasm memory to itself. Import this before its first call, to catch the memory as it is made.

/** @type {WebAssembly.Memory | undefined} */
let memory;

WebAssembly.Instance = class extends WebAssembly.Instance {
  /** @param {ConstructorParameters<typeof WebAssembly.Instance>} parameters */
  constructor(...parameters) {
    super(...parameters);
    memory = /** @type {WebAssembly.Memory} */ (this.exports.memory);
  }
};

/** The size of the memory of the module that was instantiated last. */
export function wasmBytes() {
  if (!memory) throw new Error("no wasm module has been instantiated");
  return memory.buffer.byteLength;
}
