// The waveform option's accuracy and speed. docs/waveforms.md gives the method.
// Usage: waveforms.mjs [--series FILE] [--python PATH]

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { simulate } from "shiftpoint";
import { indices, MODES } from "./accuracy/finders.mjs";
import { covering, mean, median, percent, sum } from "./accuracy/metrics.mjs";
import { figure, printMachine, printTable } from "./support/report.mjs";

/** @typedef {{ name: string, values: number[], truth: number[], clasp?: number }} Labelled */

const TUNED_ON = `Adiac Beef CBF ChlorineConcentration CricketX CricketZ DistalPhalanxTW ECG200 FaceAll FacesUCR Ham
  GunPoint ItalyPowerDemand Lightning2 MedicalImages MiddlePhalanxOutlineAgeGroup NonInvasiveFetalECGThorax1 OliveOil
  ProximalPhalanxOutlineCorrect ShapesAll Strawberry Symbols Trace UMD UWaveGestureLibraryZ Yoga`.split(/\s+/);
/** ClaSP's time is quadratic in the length, so it is timed on the first few series only. */
const TIMED_SERIES = 8;
/** A change this near a true one is taken to be it. */
const MARGIN = 100;
const OPTIONS = { waveform: true };

const { values: flags } = parseArgs({ options: { series: { type: "string" }, python: { type: "string" } } });

/**
 * @param {Labelled[]} series
 * @param {number[][]} found
 */
const meanCovering = (series, found) =>
  mean(series.map(({ truth, values }, nth) => covering([truth], found[nth], values.length))).toFixed(3);

/** @param {Record<string, Labelled[]>} groups */
function accuracy(groups) {
  const rows = Object.entries(groups).flatMap(([group, series]) =>
    Object.entries(series.length > 0 ? MODES : {}).map(([mode, run]) => {
      const batches = series.map(({ values }) => run(values, OPTIONS));
      const pairs = series.flatMap(({ truth }, nth) =>
        truth.flatMap((start) => {
          const change = batches[nth].changes.find(({ index }) => Math.abs(index - start) <= MARGIN);
          return change ? [{ start, ...change }] : [];
        }),
      );
      const held = pairs.filter(({ start, interval }) => interval[0] <= start && start <= interval[1]);
      const published = mean(series.map(({ clasp }) => clasp ?? NaN));
      return [
        `${group} (${series.length})`,
        mode,
        meanCovering(series, batches.map(indices)),
        mode === "Hindsight" && published ? published.toFixed(3) : "",
        `${pairs.length} of ${sum(series.map(({ truth }) => truth.length))}`,
        sum(batches.map(({ changes }) => changes.length)) - pairs.length,
        percent(held.length, pairs.length),
        mode === "Live" ? median(pairs.map(({ start, detectedAt }) => detectedAt - start)) : "",
      ];
    }),
  );
  printTable(["Series", "Mode", "Covering", "ClaSP, published", "Found", "Others", "In the interval", "Delay"], rows);
}

/**
 * The median CPU time of several runs, in seconds.
 * @param {() => unknown} job
 */
function cpuSeconds(job) {
  const runs = Array.from({ length: 15 }, () => {
    const before = process.cpuUsage();
    job();
    return sum(Object.values(process.cpuUsage(before))) / 1e6;
  });
  return median(runs);
}

/** @param {Labelled[]} series */
function speed(series) {
  const arrays = series.map(({ values }) => Float64Array.from(values));
  const results = Object.entries(MODES).map(([name, run]) => {
    const job = () => arrays.map((values) => indices(run(values, OPTIONS)));
    return { name, found: job(), seconds: cpuSeconds(job) };
  });
  if (flags.python) {
    const script = fileURLToPath(new URL("support/run_clasp.py", import.meta.url));
    const input = JSON.stringify(series.map(({ values }) => values));
    results.push({ name: "claspy", ...JSON.parse(execFileSync(flags.python, [script], { input, encoding: "utf8" })) });
  }
  const [points, peer] = [sum(arrays.map(({ length }) => length)), results.find(({ name }) => name === "claspy")];
  printTable(
    [`${series.length} series, ${figure(points)} points`, "Points a second", "Times claspy", "Covering"],
    results.map(({ name, found, seconds }) => [
      name,
      figure(points / seconds),
      peer ? figure(peer.seconds / seconds) : "",
      meanCovering(series, found),
    ]),
  );
}

const simulated = Array.from({ length: 20 }, (_, seed) => {
  const { values, changes } = simulate({ scenario: "waveform", length: 6000, seed });
  return { name: `seed ${seed}`, values: Array.from(/** @type {Float64Array} */ (values)), truth: changes };
});
/** @type {Labelled[]} */
const real = (flags.series ? readFileSync(flags.series, "utf8").trim().split("\n") : []).map((line) =>
  JSON.parse(line),
);

printMachine();
accuracy({
  Simulated: simulated,
  "Tuned on": real.filter(({ name }) => TUNED_ON.includes(name)),
  "Held out": real.filter(({ name }) => !TUNED_ON.includes(name)),
  "All real": real,
});
speed((real.length > 0 ? real : simulated).slice(0, TIMED_SERIES));
