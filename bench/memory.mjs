// Wasm memory: that of a long stream, and that of each detector. docs/performance.md gives the method.

import { Detector, Simulator, simulate } from "shiftpoint";
import { figure, printMachine, printTable } from "./support/report.mjs";
import { wasmBytes } from "./support/wasm-memory.mjs";

const BLOCK = 100_000;
const ALIVE = 10_000;

/**
 * @param {string} name
 * @param {import("shiftpoint").Options} options
 * @param {(start: number) => import("shiftpoint").Series} block
 */
function longStream(name, options, block) {
  const detector = new Detector(options);
  const sizes = [];
  for (let start = 0; start < 10_000_000; start += BLOCK) {
    detector.pushMany(block(start));
    sizes.push(wasmBytes());
  }
  const born = (detector.classes().at(-1)?.id ?? -1) + 1;
  detector.free();
  return [name, figure(born), sizes[9], sizes[99]];
}

const simulator = new Simulator({ scenario: "drill", seed: 1 });
const noise = /** @type {Float64Array} */ (simulate({ scenario: "quiet", length: BLOCK, seed: 1 }).values);
/** @param {number} start */
const staircase = (start) => noise.map((value, at) => value + 20 * Math.floor((start + at) / 100));

printMachine();
printTable(
  ["Stream", "Classes born", "Bytes after 1,000,000 points", "After 10,000,000"],
  [
    longStream("Drill log", {}, () => simulator.next(BLOCK).values),
    longStream("Endless staircase", {}, staircase),
    longStream("Endless staircase, paper", { method: "paper", center: 0, scale: 1 }, staircase),
  ],
);

const [before, values] = [wasmBytes(), staircase(0).subarray(0, 2000)];
const detectors = Array.from({ length: ALIVE }, () => new Detector());
for (const detector of detectors) detector.pushMany(values);
console.log(`With ${figure(ALIVE)} alive, each detector takes ${figure((wasmBytes() - before) / ALIVE / 1000)} kB.`);
