// Wasm memory: that of a long stream, and that of each detector. docs/performance.md gives the method.

import { Detector, Simulator, simulate } from "shiftpoint";
import { figure, printMachine, printTable } from "./support/report.mjs";
import { cyclicMetric } from "./support/series.mjs";
import { wasmBytes } from "./support/wasm-memory.mjs";

/** A simulator shares the memory, and a large block of its rows would be most of what is measured. */
const BLOCK = 10_000;
const ALIVE = 100;
/** By now a detector has all but filled its history of cycles. */
const FILLED = 200_000;

/**
 * @param {string} name
 * @param {import("shiftpoint").Options} options
 * @param {(start: number) => import("shiftpoint").Series} block
 * @param {(start: number) => Float64Array} [times]
 */
function longStream(name, options, block, times) {
  const detector = new Detector(options);
  const sizes = [];
  for (let start = 0; start < 10_000_000; start += BLOCK) {
    detector.pushMany(block(start), { time: times?.(start) });
    sizes.push(wasmBytes());
  }
  const born = (detector.classes().at(-1)?.id ?? -1) + 1;
  detector.free();
  return [name, figure(born), sizes[1_000_000 / BLOCK - 1], sizes[sizes.length - 1]];
}

const simulator = new Simulator({ scenario: "drill", seed: 1 });
const traffic = new Simulator({ scenario: "cyclic", seed: 1 });
const noise = /** @type {Float64Array} */ (simulate({ scenario: "quiet", length: BLOCK, seed: 1 }).values);
/** @param {number} start */
const staircase = (start) => noise.map((value, at) => value + 20 * Math.floor((start + at) / 100));
/** @param {number} start */
const hours = (start) => noise.map((_, at) => 3_600_000 * (start + at));

printMachine();
printTable(
  ["Stream", "Classes born", "Bytes after 1,000,000 points", "After 10,000,000"],
  [
    longStream("Drill log", {}, () => simulator.next(BLOCK).values),
    longStream("Cyclic metric, with times", {}, () => traffic.next(BLOCK).values, hours),
    longStream("Endless staircase", {}, staircase),
    longStream("Endless staircase, paper", { method: "paper", center: 0, scale: 1 }, staircase),
  ],
);

/** Kept to the end, since the room that a freed detector leaves would hide the next one's. */
const alive = [];

/**
 * @param {string} name
 * @param {{ values: Float64Array, time?: Float64Array }} stream
 */
function eachDetector(name, { values, time }) {
  const before = wasmBytes();
  const detectors = Array.from({ length: ALIVE }, () => new Detector());
  for (const detector of detectors) {
    for (let at = 0; at < FILLED; at += BLOCK)
      detector.pushMany(values.subarray(at, at + BLOCK), { time: time?.subarray(at, at + BLOCK) });
  }
  alive.push(detectors);
  const periods = detectors[0].cycles().map(({ period }) => figure(period));
  return [name, periods.join(" and ") || "None", figure((wasmBytes() - before) / ALIVE / 1000)];
}

const steps = /** @type {Float64Array} */ (simulate({ scenario: "steps", length: FILLED, seed: 1 }).values);
const cyclic = cyclicMetric(FILLED);
// These fill the room that simulating has left.
eachDetector("Steps", { values: steps });
printTable(
  [`With ${figure(ALIVE)} alive, after ${figure(FILLED)} points of`, "Cycles found", "kB for each detector"],
  [
    eachDetector("Steps", { values: steps }),
    eachDetector("Steps, with times", { values: steps, time: cyclic.time }),
    eachDetector("A cyclic metric", { values: cyclic.values }),
    eachDetector("A cyclic metric, with times", cyclic),
  ],
);
