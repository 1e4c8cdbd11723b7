import { ReadError } from "../errors.js";
import { type Grid, rowOf, usedWidth } from "../grid.js";
import { isNamed } from "../names.js";
import type { Report } from "../report.js";
import { plainYear } from "../values/years.js";
import type { Profile } from "./profile.js";

/** The header's cells, lined up with the data's columns. A column with no name gets `""`. */
export function headerNames(grid: Grid, header: number, profile: Profile, report: Report): string[] {
  let names = rowOf(grid, header).map(String);
  if (names[0] === "#" && usedWidth(grid, header) > profile.used) names.shift();
  else if (names[0]) names[0] = names[0].replace(/^(#+|\/\/) *(?=[^#])/, "");
  if (report.guesses.delimiter === " " && names.length > profile.width) names = joinWords(names, profile, report);
  if (names.length >= profile.used) return names;

  const [first = "", ...rest] = names;
  if (names.length === profile.used - 1) {
    if (profile.kinds[0] === "date" && profile.kinds[1] === "date") return [first, "", ...rest];
    const holdsTimes = (column: number) =>
      profile.kinds[column] === "date" || profile.sample.every((row) => plainYear(grid.cell(row, column)));
    const isOneOn = !holdsTimes(0) && holdsTimes(1);
    const namesFirst = isNamed(first, "index", "id") || (isNamed(first, "date", "stamp", "year") && !isOneOn);
    if (!namesFirst && hasRowNames(grid, profile, report)) return ["", ...names];
  }
  const problem = `The header in row ${header + 1} has ${names.length} names, but the rows have ${profile.used} cells`;
  const endsInDigits = (row: number) => /^\d+,\d+(\.\d+)?$/.test(rowOf(grid, row).slice(-2).join().replace(/^-/, ""));
  if (
    report.guesses.delimiter === "," &&
    report.options.headerRow === undefined &&
    profile.sample.every(endsInDigits)
  ) {
    const advice =
      "If its numbers have commas, put them in quotes; if not, name the header row to read it as it stands";
    throw new ReadError("ambiguous", `${problem}. ${advice}.`, "headerRow", [header + 1, null]);
  }
  report.doubt("headerRow", `${problem}. The names went to the first columns.`);
  return names;
}

/** R leaves the column of row names out of the header. They are unique, and by default count from 1. */
function hasRowNames(grid: Grid, { sample }: Profile, report: Report): boolean {
  const cells = sample.map((row) => String(grid.cell(row, 0)));
  if (new Set(cells).size < cells.length || cells.some((cell) => /^-?\d+\.\d+$/.test(cell))) return false;
  const message = "The header is one cell short, as R writes it, so the first column was taken for row names.";
  if (cells[0] === "1") report.note(message);
  else report.doubt("headerRow", message);
  return true;
}

/** Spaces split `Time (s)` as they split cells. If joining units is not enough, no name can be trusted. */
function joinWords(words: string[], { width }: Profile, report: Report): string[] {
  const names = words
    .join("\n")
    .replace(/\n(?=[[(])/g, " ")
    .split("\n");
  if (names.length <= width) return names;
  report.doubt("headerRow", `The header has ${words.length} words for ${width} columns, so none was used as a name.`);
  return Array(width).fill("");
}
