// Writes the benchmark's tables into docs/accuracy.md.

import { readFileSync, writeFileSync } from "node:fs";
import { markdownTable } from "../support/report.mjs";

/**
 * @typedef {object} Table
 * @property {string} [marker] Its name in the doc. Without one, it is only printed.
 * @property {string[]} header
 * @property {(string | number)[][]} rows
 */

const DOC = new URL("../../docs/accuracy.md", import.meta.url);

/** @param {Table} table */
export function writeTable({ marker, header, rows }) {
  if (marker === undefined) return;
  const text = readFileSync(DOC, "utf8");
  const [opening, closing] = [`<!-- ${marker} -->`, `<!-- /${marker} -->`];
  const [start, end] = [text.indexOf(opening), text.indexOf(closing)];
  if (start < 0 || end < start) throw new Error(`docs/accuracy.md needs ${opening} and then ${closing}`);
  writeFileSync(DOC, [text.slice(0, start) + opening, markdownTable(header, rows), text.slice(end)].join("\n\n"));
}
