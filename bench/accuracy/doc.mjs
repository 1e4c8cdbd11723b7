// Writes excerpts of the benchmark's tables into docs/accuracy.md.

import { readFileSync, writeFileSync } from "node:fs";
import { markdownTable } from "../support/report.mjs";

/**
 * @typedef {object} Table
 * @property {string} [marker] Its name in the doc. Without one, it is only printed.
 * @property {string[]} header
 * @property {(string | number)[][]} rows
 */

const DOC = new URL("../../docs/accuracy.md", import.meta.url);

/**
 * The rows that the doc shows of each table, by their first cell. The benchmark prints the rest.
 * @type {Record<string, string[]>}
 */
const EXCERPTS = {
  real: [
    "TCPD with one channel, covering",
    "TCPD with one channel, F1",
    "Network latency, F1",
    "Well log, F1",
    "Pump sensors, F1",
    "Steps in metrics, F1",
    "Steps in CI timings, share found",
  ],
  changing: [
    "Level, 1σ",
    "Level, 3σ, with 2% spikes",
    "Level, 3σ, on a cycle of 24",
    "Level, 3σ, on days inside weeks",
    "Spread, times 3",
    "Slope, by 0.05σ a point",
    "1 of 50 channels, 3σ",
  ],
  quiet: ["Gaussian", "Log-normal", "Days inside weeks", "Random walk"],
  sensitivity: ["Wandering, false alarms", "Wandering, 5σ found"],
};

/** @param {Table} table */
export function writeTable({ marker, header, rows }) {
  if (marker === undefined) return;
  const text = readFileSync(DOC, "utf8");
  const [opening, closing] = [`<!-- ${marker} -->`, `<!-- /${marker} -->`];
  const [start, end] = [text.indexOf(opening), text.indexOf(closing)];
  if (start < 0 || end < start) throw new Error(`docs/accuracy.md needs ${opening} and then ${closing}`);
  const excerpt = EXCERPTS[marker].flatMap((name) => {
    const named = rows.filter(([first]) => first === name);
    if (named.length === 0) throw new Error(`the table "${marker}" has no row "${name}"`);
    return named;
  });
  writeFileSync(DOC, [text.slice(0, start) + opening, markdownTable(header, excerpt), text.slice(end)].join("\n\n"));
}
