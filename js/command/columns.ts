// How a file was read, for --list-columns.
import { identifierOf } from "../report/identifiers.js";
import { chooseColumns } from "../report/sources.js";
import { counted } from "../report/words/numbers.js";
import type { Column, Table } from "../table/types.js";
import { safe, styled } from "./terminal.js";

const ROLES = {
  signal: "not asked for",
  index: "row numbers",
  id: "identifiers",
  key: "tells the series apart",
  date: "dates",
  text: "free text",
  constant: "constant",
  empty: "empty",
};

/** How each column was read, and the reader's notes. If some are `asked` for, only those are analysed. */
export function listColumns(name: string, table: Table, asked?: readonly string[]): string[] {
  const [{ columns, time, notes }, identifier] = [table, identifierOf(table)];
  const chosen = asked ? chooseColumns(table, asked) : columns.filter(({ role }) => role === "signal");
  const useOf = (column: Column) => {
    if (chosen.includes(column)) return "analysed";
    return ROLES[column === identifier && column.role !== "signal" ? "id" : column.role];
  };
  const rows = [
    ["Column", "Type", "Unit", "Use"],
    ...(time ? [[time.name, "time", "", "orders the rows"]] : []),
    ...columns.map((column) => [column.name, column.type, column.unit ?? "", useOf(column)]),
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
