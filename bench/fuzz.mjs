// Feeds `Detector.restore` mutated state with a mended checksum, and runs whatever it accepts. A trap ends the run.
// Usage: fuzz.mjs [CASES]

import { crc32 } from "node:zlib";
import fc from "fast-check";
import { Detector, simulate } from "shiftpoint";
import { figure } from "./support/report.mjs";
import { wasmBytes } from "./support/wasm-memory.mjs";

const HEADER_BYTES = 6;
const cases = Number(process.argv[2] ?? 500_000);

const starts = /** @type {const} */ (["adaptive", "paper", "fixed", "bocpd"]).flatMap((method) =>
  ["steps", "mixed"].flatMap((scenario) =>
    [0, 5, 40, 800].map((seen) => {
      const { values, channels } = simulate({ scenario, length: seen + 60, seed: seen });
      const detector = new Detector({ method, channels, maxRuns: 9 });
      detector.pushMany(values.slice(0, seen));
      return { saved: Buffer.from(detector.save().subarray(0, -4)), next: values.slice(seen) };
    }),
  ),
);

const floats = [NaN, Infinity, -Infinity, -1, 1e300].map((value) => new Uint8Array(Float64Array.of(value).buffer));
const patches = fc.oneof(
  fc.uint8Array({ maxLength: 2 }),
  fc.constantFrom(...floats, Uint8Array.of(255, 255, 255, 255, 15)),
);
const edits = fc.record({ at: fc.noBias(fc.nat()), patch: patches, slip: fc.constantFrom(0, 0, 0, 0, 1, -1) });

let accepted = 0;
const survives = fc.property(
  fc.constantFrom(...starts),
  fc.array(edits, { minLength: 1, maxLength: 3 }),
  (start, plan) => {
    let bytes = start.saved;
    for (const { at, patch, slip } of plan) {
      const from = HEADER_BYTES + (at % (bytes.length - HEADER_BYTES));
      bytes = Buffer.concat([bytes.subarray(0, from), patch, bytes.subarray(from + patch.length + slip)]);
    }
    try {
      exercise(
        Detector.restore(Buffer.concat([bytes, new Uint8Array(Uint32Array.of(crc32(bytes)).buffer)])),
        start.next,
      );
    } catch (error) {
      if (!(error instanceof RangeError || error instanceof TypeError)) throw error;
    }
  },
);

/**
 * @param {Detector} detector
 * @param {import("shiftpoint").Series} next
 */
function exercise(detector, next) {
  accepted++;
  try {
    detector.posterior();
    detector.pushMany(next);
    detector.classes();
    detector.save();
  } finally {
    detector.free();
  }
}

fc.assert(survives, { numRuns: cases, seed: 1, endOnFailure: true });
console.log(
  `${figure(cases)} cases, ${figure(accepted)} accepted, no trap; wasm memory ${figure(wasmBytes() / 1e6)} MB`,
);
