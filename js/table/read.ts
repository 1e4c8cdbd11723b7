import { checkBytes } from "./errors.js";
import type { Column, ReadOptions, Table } from "./types.js";

/** Reads comma-separated numbers under a header. */
export async function readTable(
  input: Blob | ArrayBuffer | Uint8Array | string,
  options: ReadOptions = {},
): Promise<Table> {
  const blob = new Blob([input as BlobPart]);
  checkBytes(blob.size);
  const delimiter = options.delimiter ?? ",";
  const lines = (await blob.text()).trim().split(/\r?\n/);
  const [names = [], ...rows] = lines.map((line) => line.split(delimiter));
  const columns = names.map((name, at): Column => {
    const values = Float64Array.from(rows, (row) => Number(row[at] || Number.NaN));
    return { name, type: "real", values, role: "signal", allowedTypes: ["real"] };
  });
  return { columns, time: null, notes: [], guesses: { delimiter }, choices: {}, doubts: [], preview: [] };
}
