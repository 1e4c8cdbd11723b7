import { readFileSync } from "node:fs";
import { readTable } from "shiftpoint/table";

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
