// How a file was read, for --list-columns.
import { identifierOf } from "../report/identifiers.js";
import { counted } from "../report/words/numbers.js";
import type { Table } from "../table/types.js";
import { safe, styled } from "./terminal.js";

const ROLES = {
  signal: "analysed",
  index: "row numbers",
  id: "identifiers",
  key: "tells the series apart",
  date: "dates",
  text: "free text",
  constant: "constant",
  empty: "empty",
};

/** How each column was read, and the reader's notes. */
export function listColumns(name: string, table: Table): string[] {
  const [{ columns, time, notes }, identifier] = [table, identifierOf(table)];
  const rows = [
    ["Column", "Type", "Unit", "Use"],
    ...(time ? [[time.name, "time", "", "orders the rows"]] : []),
    ...columns.map(({ name, type, unit = "", role }) => [
      name,
      type,
      unit,
      ROLES[name === identifier?.name && role !== "signal" ? "id" : role],
    ]),
  ].map((cells) => cells.map(safe));
  const widths = rows[0].map((_, nth) => rows.reduce((most, cells) => Math.max(most, cells[nth].length), 0));
  const lines = rows.map((cells) =>
    cells
      .map((cell, nth) => cell.padEnd(widths[nth]))
      .join("  ")
      .trimEnd(),
  );
  return [
    styled("bold", `${name}: ${counted(columns[0]?.values.length ?? 0, "row")}`),
    "",
    ...lines,
    "",
    ...notes.map((note) => styled("dim", note)),
  ];
}
