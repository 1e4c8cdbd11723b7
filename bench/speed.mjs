// Speed, as ratios within one run. docs/performance.md gives the method.
// Usage: speed.mjs [FILE] [--only peers|start|limits|simd|scaling|latency]

import { execFileSync } from "node:child_process";
import { parseArgs } from "node:util";
import * as shiftpoint from "shiftpoint";
import { buildVariant } from "../scripts/build/package.mjs";
import { augurs, bayesianChangepoint, standardise } from "./support/peers.mjs";
import { figure, printMachine, printTable } from "./support/report.mjs";
import { cyclicMetric, readSeries } from "./support/series.mjs";
import { race, timed } from "./support/timing.mjs";

const PROCESSES = 7;

const { Detector, detect, simulate } = shiftpoint;
const { positionals, values: flags } = parseArgs({ allowPositionals: true, options: { only: { type: "string" } } });

/**
 * A scenario's cells, row after row.
 * @param {string} scenario
 * @param {number} length
 */
function cells(scenario, length) {
  const { values } = simulate({ scenario, length, seed: 1 });
  return values instanceof Float64Array ? values : Float64Array.from(/** @type {number[]} */ (values.flat()));
}

/**
 * Streams `values` through a new detector of the given build.
 * @param {Float64Array} values
 * @param {import("shiftpoint").Options} [options]
 */
function stream(values, options, build = shiftpoint) {
  const detector = new build.Detector(options);
  const { changes } = detector.pushMany(values);
  detector.free();
  return changes;
}

/**
 * The milliseconds that `call` takes on `values` in a new process, where the engine has optimised nothing yet.
 * The module is loaded beforehand. This is the median of several processes, since a user gets only one first call.
 * @param {string} call
 * @param {Float64Array} values
 */
function firstCall(call, values) {
  const program = `import { Detector, detect } from "shiftpoint";
    new Detector().free();
    const start = performance.now();
    ${call};
    console.log(performance.now() - start);`;
  return median(Array.from({ length: PROCESSES }, () => inNewProcess(program, values)));
}

/**
 * The number that `program` prints in a new process, where it finds these `values`.
 * @param {string} program
 * @param {Float64Array} values
 */
function inNewProcess(program, values) {
  const whole = `import { readFileSync } from "node:fs";
    const values = new Float64Array(new Uint8Array(readFileSync(0)).buffer);
    ${program}`;
  return Number(execFileSync(process.execPath, ["--input-type=module", "-e", whole], { input: values }));
}

const median = (/** @type {number[]} */ times) => Float64Array.from(times).sort()[times.length >> 1];

const [file] = positionals;
const subject = () => (file ? readSeries(file) : cells("drill", 4050));

async function peers() {
  const values = await subject();
  const standardised = standardise(values);
  const cyclic = cyclicMetric(values.length);
  const times = race({
    "@bsull/augurs, normal-gamma": () => augurs(standardised),
    pushMany: () => stream(values),
    push() {
      const detector = new Detector();
      for (let at = 0; at < values.length; at++) detector.push(values[at]);
      detector.free();
    },
    "push, with times"() {
      const detector = new Detector();
      for (let at = 0; at < values.length; at++) detector.push(values[at], { time: cyclic.time[at] });
      detector.free();
    },
    "pushMany, as many points of a cyclic metric with times"() {
      const detector = new Detector();
      detector.pushMany(cyclic.values, { time: cyclic.time });
      detector.free();
    },
    detect: () => detect(values),
    "pushMany, paper": () => stream(values, { method: "paper" }),
    "pushMany, fixed": () => stream(values, { method: "fixed" }),
    "pushMany, bocpd": () => stream(values, { method: "bocpd" }),
  });
  const all = {
    ...times,
    "pushMany, the first call in a process": firstCall("new Detector().pushMany(values)", values),
    "detect, the first call in a process": firstCall("detect(values)", values),
    "bayesian-changepoint": timed(() => bayesianChangepoint(standardised)),
  };
  const ratio = (/** @type {number} */ time) => figure(times["@bsull/augurs, normal-gamma"] / time);
  printTable(
    [`${values.length} points of ${file ?? "a simulated drill log"}`, "Points a second", "Times augurs"],
    Object.entries(all).map(([name, time]) => [name, figure((1000 * values.length) / time), ratio(time)]),
  );
}

/** From the import to the first answer, in a new process. The contenders take turns. */
async function start() {
  const values = standardise(await subject());
  const programs = {
    "@bsull/augurs, normal-gamma": `const name = "@bsull/augurs/changepoint";
      const { ChangepointDetector, initSync } = await import(name);
      initSync({ module: readFileSync(new URL("changepoint_bg.wasm", import.meta.resolve(name))) });
      ChangepointDetector.normalGamma().detectChangepoints(values)`,
    pushMany: 'new (await import("shiftpoint")).Detector().pushMany(values)',
    detect: '(await import("shiftpoint")).detect(values)',
    "Loading alone: the import, and a new Detector": 'new (await import("shiftpoint")).Detector()',
  };
  const time = (/** @type {string} */ program) =>
    inNewProcess(`const start = performance.now(); ${program}; console.log(performance.now() - start);`, values);
  const rounds = Array.from({ length: PROCESSES }, () => Object.values(programs).map(time));
  const medians = Object.keys(programs).map((_, nth) => median(rounds.map((round) => round[nth])));
  printTable(
    ["From the import to the first answer", "Milliseconds", "Times sooner than augurs"],
    Object.keys(programs).map((name, nth) => [name, figure(medians[nth]), figure(medians[0] / medians[nth])]),
  );
}

function limits() {
  const rows = ["steps", "drill", "cyclic"].map((scenario) => {
    const values = cells(scenario, 50_000);
    const times = race({ plain: () => detect(values), limited: () => detect(values, { maxChanges: 3 }) }, 3);
    return [scenario, detect(values).changes.length, figure(times.limited / times.plain)];
  });
  printTable(["50,000 points of", "Changes", "Time with maxChanges: 3, times plain detect"], rows);
}

async function simd() {
  const scalar = await import(await buildVariant({ simd: false }));
  const rows = ["wide", "steps"].map((scenario) => {
    const [values, options] = [cells(scenario, 20_000), { channels: scenario === "wide" ? 50 : 1 }];
    const times = race({ simd: () => stream(values, options), scalar: () => stream(values, options, scalar) });
    const same = JSON.stringify(stream(values, options)) === JSON.stringify(stream(values, options, scalar));
    return [options.channels, figure(20e6 / times.simd), figure(times.scalar / times.simd), same ? "yes" : "NO"];
  });
  printTable(["Channels", "Rows a second", "SIMD, times scalar", "Same changes"], rows);
}

function scaling() {
  const [long, wide] = [cells("steps", 1_000_000), cells("wide", 10_000)];
  const short = long.subarray(0, 100_000);
  // The same fifty channels, beside 450 of noise.
  const wider = cells("quiet", 10 * wide.length);
  for (let row = 0; row < 10_000; row++) wider.set(wide.subarray(50 * row, 50 * row + 50), 500 * row);
  /** @type {[string, () => unknown, () => unknown][]} */
  const pairs = [
    ["pushMany, 100,000 to 1,000,000 points", () => stream(short), () => stream(long)],
    ["detect, 100,000 to 1,000,000 points", () => detect(short), () => detect(long)],
    ["pushMany, 50 to 500 channels", () => stream(wide, { channels: 50 }), () => stream(wider, { channels: 500 })],
    ["detect, 50 to 500 channels", () => detect(wide, { channels: 50 }), () => detect(wider, { channels: 500 })],
  ];
  const rows = pairs.map(([name, small, large]) => {
    const times = race({ small, large }, 3);
    return [name, figure(times.large / times.small)];
  });
  printTable(["Ten times the input", "Times the time"], rows);
}

function latency() {
  // The least of three passes for each point, so that the operating system's pauses are not blamed on the detector.
  const values = cells("drill", 1_000_000);
  const times = new Float64Array(values.length).fill(Infinity);
  for (let pass = 0; pass < 3; pass++) {
    const detector = new Detector();
    for (const [at, value] of values.entries())
      times[at] = Math.min(
        times[at],
        timed(() => detector.push(value)),
      );
    detector.free();
  }
  const slowest = times.reduce((a, b) => Math.max(a, b));
  printTable(["Latency", "Time"], [["Slowest push of 1,000,000", `${figure(1000 * slowest)} µs`]]);
}

printMachine();
for (const [name, section] of Object.entries({ peers, start, limits, simd, scaling, latency })) {
  if (!flags.only || flags.only === name) await section();
}
