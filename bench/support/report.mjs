import { cpus } from "node:os";

export function printMachine() {
  console.log(`${cpus()[0]?.model.trim()}, ${cpus().length} cores, Node ${process.versions.node}\n`);
}

/**
 * Prints a Markdown table.
 * @param {string[]} header
 * @param {(string | number)[][]} rows
 */
export function printTable(header, rows) {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`${lines.join("\n")}\n`);
}

/**
 * A number to three significant figures, with thousands separators.
 * @param {number} value
 */
export function figure(value) {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}
