// Makes the wasm smaller with binaryen.

/** What Rust emits by default. Naming them keeps binaryen from using anything newer. */
const FEATURES = /** @type {const} */ ([
  "BulkMemory",
  "BulkMemoryOpt",
  "Multivalue",
  "MutableGlobals",
  "NontrappingFPToInt",
  "ReferenceTypes",
  "SignExt",
]);

/** The functions through which Rust's standard library panics or aborts. None of them returns. */
const PANICS = /^(core|alloc|std)\b.*::(panicking::panic\w*|\w+_fail(ed)?|capacity_overflow|handle_(alloc_)?error)\b/;

/** A panic's place is four words: the address and the length of a file's name, a line and a column. */
const PLACE_BYTES = 16;

/** @typedef {typeof import("binaryen").default} Binaryen */

/**
 * @param {Buffer} wasm With the names of its functions.
 * @param {{ simd: boolean, names: boolean }} variant
 */
export async function optimise(wasm, { simd, names }) {
  const { default: binaryen } = await import("binaryen");
  const { Features } = binaryen;
  const module = binaryen.readBinary(withoutPanicPlaces(binaryen, wasm));
  module.setFeatures(FEATURES.reduce((all, name) => all | Features[name], simd ? Features.SIMD128 : 0));

  // A panic ends in a trap either way. Trapping at once keeps every check, and drops the code that words the message.
  for (let nth = 0; nth < module.getNumFunctions(); nth++) {
    const func = module.getFunctionByIndex(nth);
    // @ts-expect-error binaryen's types lack `Function`.
    if (PANICS.test(binaryen.getFunctionInfo(func).name)) binaryen.Function.setBody(func, module.unreachable());
  }

  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(1);
  // Merged into their one caller, functions make a few huge ones, which compress worse and are slow to optimise.
  binaryen.setOneCallerInlineMaxSize(20);
  // The lowest addresses are the far end of Rust's stack.
  binaryen.setLowMemoryUnused(true);
  binaryen.setDebugInfo(names);
  module.optimize();
  // Copies of a generic function compress best side by side.
  module.runPasses(["reorder-functions-by-name"]);
  return Buffer.from(module.emitBinary());
}

/**
 * Zeroes the file, line and column of each possible panic, which only its message would read.
 * @param {Binaryen} binaryen
 * @param {Buffer} wasm
 */
function withoutPanicPlaces(binaryen, wasm) {
  const module = binaryen.readBinary(wasm);
  // @ts-expect-error binaryen's types have this method under its former name.
  const { offset, data } = module.getDataSegmentInfo(module.getDataSegment(".rodata"));
  const constants = Buffer.from(data);
  const result = Buffer.from(wasm);
  const kept = result.subarray(wasm.indexOf(constants));
  for (let at = 0; at + PLACE_BYTES <= constants.length; at += 4) {
    const start = constants.readUint32LE(at) - offset;
    const end = start + constants.readUint32LE(at + 4);
    if (start >= 0 && /^[\w./+-]+\.rs$/.test(constants.toString("latin1", start, end))) {
      kept.fill(0, at, at + PLACE_BYTES).fill(0, start, end);
    }
  }
  return result;
}
