// Feeds `Detector.restore` mutated state with a mended checksum, and runs whatever it accepts. A trap ends the run.
// Usage: fuzz.mjs [CASES]

import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { Detector, simulate } from "shiftpoint";
import { underAnotherId, withChecksum } from "../tests/support/saved.mjs";
import { figure } from "./support/report.mjs";
import { wasmBytes } from "./support/wasm-memory.mjs";

const HEADER_BYTES = 6;
const cases = Number(process.argv[2] ?? 500_000);

const FIXTURES = new URL("../tests/fixtures/", import.meta.url);

/** @type {import("shiftpoint").Options[]} */
const methods = [
  {},
  { method: "paper" },
  { method: "fixed" },
  { method: "bocpd" },
  { minLength: 500 },
  { waveform: true },
];
const hours = (/** @type {number} */ from, /** @type {number} */ count) =>
  Float64Array.from({ length: count }, (_, nth) => (from + nth) * 3.6e6);

const fresh = methods.flatMap((options) =>
  ["steps", "mixed", "cyclic"].flatMap((scenario) =>
    [0, 5, 40, 800].flatMap((seen) => {
      const { values, channels } = simulate({ scenario, length: seen + 60, seed: seen });
      const [detector, timed] = [new Detector({ ...options, channels, maxRuns: 9 }), scenario === "cyclic"];
      detector.pushMany(values.slice(0, seen), { time: timed ? hours(0, seen) : undefined });
      const [saved, next, time] = [detector.save(), values.slice(seen), timed ? hours(seen, 60) : undefined];
      return [saved, underAnotherId(saved)].map((saved) => ({ saved, next, time }));
    }),
  ),
);
const older = readdirSync(FIXTURES)
  .filter((name) => name.endsWith(".shiftpoint"))
  .map((name) => ({
    saved: readFileSync(new URL(name, FIXTURES)),
    next: new Float64Array(240).fill(1),
    time: name.includes("cyclic") ? hours(1000, 240) : undefined,
  }));
const starts = [...fresh, ...older];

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
    let bytes = start.saved.subarray(0, -4);
    for (const { at, patch, slip } of plan) {
      const from = HEADER_BYTES + (at % (bytes.length - HEADER_BYTES));
      bytes = Buffer.concat([bytes.subarray(0, from), patch, bytes.subarray(from + patch.length + slip)]);
    }
    try {
      exercise(Detector.restore(withChecksum(bytes)), start);
    } catch (error) {
      if (!(error instanceof RangeError || error instanceof TypeError)) throw error;
    }
  },
);

/**
 * @param {Detector} detector
 * @param {{ next: import("shiftpoint").Series, time?: Float64Array }} start
 */
function exercise(detector, { next, time }) {
  accepted++;
  try {
    detector.posterior();
    detector.pushMany(next, { time });
    detector.cycles();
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
