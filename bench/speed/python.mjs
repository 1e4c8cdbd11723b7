// Speed and accuracy against Python's fastest, which look only for steps in white noise.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { detect, simulate } from "shiftpoint";
import { pooledF1 } from "../accuracy/metrics.mjs";
import { figure, printTable } from "../support/report.mjs";
import { race } from "../support/timing.mjs";
import { stream } from "./subjects.mjs";

const LENGTH = 100_000;
/** Speed is measured on the first. */
const SCENARIOS = ["steps", "spikes", "drill", "cyclic"];
const MARGIN = 15;

/** @typedef {{ found: number[][], milliseconds: number }} Result */

/** @param {string} [interpreter] One that has skchange, numba and ruptures. */
export function python(interpreter) {
  const series = SCENARIOS.map((scenario) => simulate({ scenario, length: LENGTH, seed: 1 }));
  const arrays = series.map(({ values }) => /** @type {Float64Array} */ (values));
  const own = { pushMany: stream, detect: (/** @type {Float64Array} */ values) => detect(values).changes };
  /** @type {Record<string, Result>} */
  const results = {};
  for (const [name, find] of Object.entries(own)) {
    const found = arrays.map((values) => find(values).map(({ index }) => index));
    results[name] = { found, milliseconds: race({ job: () => find(arrays[0]) }).job };
  }
  if (interpreter) {
    const script = fileURLToPath(new URL("../support/run_segmenters.py", import.meta.url));
    const input = JSON.stringify(arrays.map((values) => [...values]));
    Object.assign(results, JSON.parse(execFileSync(interpreter, [script], { input, encoding: "utf8" })));
  }
  printTable(
    [`${figure(LENGTH)} points`, "Points a second", "Times detect", ...SCENARIOS.map((name) => `F1, ${name}`)],
    Object.entries(results).map(([name, { found, milliseconds }]) => [
      name,
      figure((1000 * LENGTH) / milliseconds),
      figure(results.detect.milliseconds / milliseconds),
      ...series.map(({ changes }, nth) => pooledF1([{ truth: changes, found: found[nth] }], MARGIN).toFixed(2)),
    ]),
  );
}
