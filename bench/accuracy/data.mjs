// Reads the public series. docs/accuracy.md gives the folder's layout.

import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { readSeries } from "../support/series.mjs";

/** @import { Observation } from "shiftpoint" */
/** @import { Stream } from "./finders.mjs" */
/** @typedef {{ values: Observation[], labellers: number[][] }} Labelled */
/** @typedef {{ values: (number | null)[], time: number[], period: number, excused: [number, number][] }} Metric */
/** @typedef {Awaited<ReturnType<typeof readData>>} Data */

/** @param {string} folder */
export async function readData(folder) {
  const records = (/** @type {string} */ name) => lines(join(folder, name)).map((line) => JSON.parse(line));
  return {
    tcpd: readTcpd(join(folder, "tcpd")),
    rtt: readRtt(join(folder, "rtt")),
    wellLog: Array.from(await readSeries(join(folder, "well_log.txt"))),
    metrics: /** @type {Metric[]} */ (records("metrics.jsonl")),
    timings: /** @type {Metric[]} */ (records("benchmarks.jsonl")),
    sensors: /** @type {Stream[]} */ (records("sensors.jsonl")),
  };
}

/** @param {string} path */
const lines = (path) => readFileSync(path, "utf8").trim().split(/\r?\n/);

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
    return { values, labellers: Object.values(annotations[name]) };
  });
}

/** @param {string} folder */
function readRtt(folder) {
  const header = "epoch;rtt;cp";
  const files = readdirSync(folder)
    .filter((name) => name.endsWith(".csv"))
    .map((name) => lines(join(folder, name)))
    .filter(([first]) => first.startsWith(header));
  if (files.length === 0) throw new Error(`${folder} holds no .csv file that begins "${header}"`);
  return files.map((file) => {
    const rows = file.slice(1).map((line) => line.split(";"));
    // A time of zero or less marks a lost probe.
    const values = rows.map(([, time]) => Number(time.replace(",", "."))).map((time) => (time > 0 ? time : null));
    return { values, truth: rows.flatMap(([, , changed], at) => (Number(changed) ? [at] : [])) };
  });
}
