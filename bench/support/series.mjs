import { readFileSync } from "node:fs";
import { simulate } from "shiftpoint";
import { readTable } from "shiftpoint/table";

/**
 * The simulated cyclic metric, with a time for each of its hours.
 * @param {number} length
 */
export function cyclicMetric(length) {
  const values = /** @type {Float64Array} */ (simulate({ scenario: "cyclic", length, seed: 1 }).values);
  return { values, time: values.map((_, hour) => Date.UTC(2024, 0, 1, hour)) };
}

/**
 * The first numeric signal in a file.
 * @param {string} path
 */
export async function readSeries(path) {
  const { columns } = await readTable(readFileSync(path), { name: path });
  const column = columns.find(({ role, type }) => role === "signal" && type !== "category");
  if (!column) throw new Error(`${path} has no column of numbers`);
  return Float64Array.from(/** @type {ArrayLike<number>} */ (column.values));
}
