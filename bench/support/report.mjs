import { cpus } from "node:os";

export function printMachine() {
  console.log(`${cpus()[0]?.model.trim()}, ${cpus().length} cores, Node ${process.versions.node}\n`);
}

/**
 * @param {string[]} header
 * @param {(string | number)[][]} rows
 */
export function markdownTable(header, rows) {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** @type {(...table: Parameters<typeof markdownTable>) => void} */
export const printTable = (header, rows) => console.log(`${markdownTable(header, rows)}\n`);

/**
 * A number to three significant figures, with thousands separators.
 * @param {number} value
 */
export function figure(value) {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}
