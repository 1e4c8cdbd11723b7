// Scores on public series that people have labelled.

import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { printTable } from "../support/report.mjs";
import { hasOneChannel, OURS } from "./finders.mjs";
import { covering, labellersF1, mean, pooledF1 } from "./metrics.mjs";

/** @import { Observation } from "shiftpoint" */
/** @import { Finders } from "./finders.mjs" */
/** @typedef {{ name: string, values: Observation[], labellers: number[][] }} Labelled */

/** The series on which the default's constants were tuned. They are scored apart from the rest. */
const TUNED_ON = `bank brent_spot businv co2_canada debt_ireland gdp_croatia gdp_iran global_co2 homeruns
  jfk_passengers nile quality_control_1 quality_control_3 run_log uk_coal_employ well_log`.split(/\s+/);

/** @type {Finders} */
const BASELINE = { "Reporting nothing": () => [] };

/**
 * @param {string} folder A clone of the Turing Change Point Dataset.
 * @param {Finders} peers
 */
export function tcpd(folder, peers) {
  const all = readTcpd(folder);
  const [tuned, others] = [true, false].map((wanted) => all.filter(({ name }) => TUNED_ON.includes(name) === wanted));
  const groups = {
    "Tuned on": tuned,
    "Tuned on, one channel": tuned.filter(hasOneChannel),
    "Not tuned on": others,
    "Not tuned on, one channel": others.filter(hasOneChannel),
  };
  const finders = Object.entries({ ...OURS, ...peers, ...BASELINE });
  const rows = Object.entries(groups)
    .filter(([, group]) => group.length > 0)
    .map(([title, group]) => [
      title,
      group.length,
      ...finders.map(([name, find]) => (name in peers && !group.every(hasOneChannel) ? "–" : tcpdScores(group, find))),
    ]);
  printTable(["TCPD, covering / F1", "Series", ...finders.map(([name]) => name)], rows);
}

/**
 * @param {Labelled[]} group
 * @param {Finders[string]} find
 */
function tcpdScores(group, find) {
  const results = group.map((series) => ({ ...series, found: find(series.values) }));
  const cover = mean(results.map(({ labellers, found, values }) => covering(labellers, found, values.length)));
  const f1 = mean(results.map(({ labellers, found }) => labellersF1(labellers, found)));
  return `${cover.toFixed(3)} / ${f1.toFixed(3)}`;
}

/**
 * @param {string} folder
 * @returns {Labelled[]}
 */
function readTcpd(folder) {
  const read = (/** @type {string} */ path) => JSON.parse(readFileSync(join(folder, path), "utf8"));
  const annotations = read("annotations.json");
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter(
    (path) => path.endsWith(".json") && Object.hasOwn(annotations, basename(path, ".json")),
  );
  if (paths.length === 0) throw new Error(`${folder} holds none of the series that its annotations.json names`);
  return paths.map((path) => {
    const name = basename(path, ".json");
    /** @type {(number | null)[][]} */
    const channels = read(path).series.map((/** @type {{ raw: unknown }} */ { raw }) => raw);
    const values = channels.length === 1 ? channels[0] : channels[0].map((_, at) => channels.map((raw) => raw[at]));
    return { name, values, labellers: Object.values(annotations[name]) };
  });
}

/**
 * @param {string} folder Of labelled round-trip times.
 * @param {Finders} peers
 */
export function rtt(folder, peers) {
  const traces = readRtt(folder);
  const finders = { ...OURS, ...peers, ...BASELINE };
  const scores = Object.values(finders).map((find) => {
    const results = traces.map(({ values, truth }) => ({ truth, found: find(values) }));
    return pooledF1(results, 5).toFixed(3);
  });
  const labelled = traces.flatMap(({ truth }) => truth).length;
  printTable(
    ["RTT", "Traces", "Labelled changes", ...Object.keys(finders)],
    [["F1", traces.length, labelled, ...scores]],
  );
}

/** @param {string} folder */
function readRtt(folder) {
  const header = "epoch;rtt;cp";
  const files = readdirSync(folder)
    .filter((name) => name.endsWith(".csv"))
    .map((name) => readFileSync(join(folder, name), "utf8").trim().split(/\r?\n/))
    .filter(([first]) => first.startsWith(header));
  if (files.length === 0) throw new Error(`${folder} holds no .csv file that begins "${header}"`);
  return files.map((lines) => {
    const rows = lines.slice(1).map((line) => line.split(";"));
    // A time of zero or less marks a lost probe.
    const values = rows.map(([, time]) => Number(time.replace(",", "."))).map((time) => (time > 0 ? time : null));
    return { values, truth: rows.flatMap(([, , changed], at) => (Number(changed) ? [at] : [])) };
  });
}
