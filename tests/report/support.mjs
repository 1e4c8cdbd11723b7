import assert from "node:assert/strict";
import { readTable } from "shiftpoint/table";

export { noise } from "../package/support.mjs";

export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
export const START = Date.UTC(2024, 0, 1);

/** Columns by name as CSV, with a time column that advances by `gap` from the start of 2024, unless that is null. */
export function csvOf(columns, gap = HOUR) {
  const lists = Object.values(columns);
  const time = (row) => (gap === null ? [] : new Date(START + row * gap).toISOString());
  const rows = lists[0].map((_, row) => [time(row), ...lists.map((values) => values[row])].flat().join());
  return `${[[gap === null ? [] : "time", ...Object.keys(columns)].flat().join(), ...rows].join("\n")}\n`;
}

export const tableOf = (columns, gap) => readTable(csvOf(columns, gap));

/** Asserts that `text` matches, and that each number captured is within its `[value, margin]`. */
export function assertSays(text, pattern, ...figures) {
  assert.match(text, pattern);
  const found = pattern.exec(text).slice(1);
  assert.equal(found.length, figures.length);
  for (const [nth, [value, margin]] of figures.entries()) {
    const number = Number(found[nth].replace("−", "-").replaceAll(",", ""));
    assert.ok(Math.abs(number - value) <= margin, `${found[nth]} should be ${value} ± ${margin} in: ${text}`);
  }
}
