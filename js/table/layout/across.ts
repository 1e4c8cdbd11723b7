import { checkShape } from "../errors.js";
import { type Cell, type Field, type Grid, type IndexList, rowOf, share, usedWidth } from "../grid.js";
import { listed, type Report } from "../report.js";
import { isValue, kindOf } from "../values/kinds.js";
import { monthOf } from "../values/months.js";
import { plainYear, yearIn } from "../values/years.js";
import type { Span } from "./profile.js";
import type { Body } from "./rows.js";

const ROWS_SEARCHED = 30;

/** A header row whose cells from `start` up to `end` are times. */
export interface TimeRow extends Span {
  row: number;
}

/** The first row with a run of times, if it is a header. `wanted` is the header row, where that is known. */
export function findTimeRow(grid: Grid, span: Span, wanted: number | undefined): TimeRow | undefined {
  for (let row = wanted ?? span.start; row <= (wanted ?? Math.min(span.end, span.start + ROWS_SEARCHED)); row++) {
    const cells = rowOf(grid, row);
    const start = cells.findIndex(isTime);
    let end = start;
    while (isTime(cells[end] ?? "")) end++;
    if (end - start < Math.max(2, usedWidth(grid, row) / 3)) continue;

    const above = row > 0 && wanted === undefined ? rowOf(grid, row - 1).slice(start, end) : [];
    const isUnderHeader = new Set(above.filter((cell) => cell !== "")).size === end - start;
    const below = rowOf(grid, usedWidth(grid, row + 1) > 0 ? row + 1 : row + 2);
    return !isUnderHeader && headsValues(cells, below, { start, end }) ? { row, start, end } : undefined;
  }
  return undefined;
}

/** Times above more of the same are data. Years could be any readings, so more is asked of them. */
function headsValues(cells: Cell[], below: Cell[], { start, end }: Span): boolean {
  const timesBelow = share(below.slice(start, end), isTime);
  if (below.length === 0 || timesBelow > (start === 0 ? 0 : 0.9)) return false;
  if (!yearIn(cells[start] ?? "")) return true;
  const hasOwnTime = start > 0 && kindOf(below[0] ?? "") === "date";
  return !hasOwnTime && !cells.slice(0, start).some(isValue) && isYearly(cells.slice(start, end), start > 0);
}

function isTime(cell: Cell): boolean {
  return yearIn(cell) > 0 || kindOf(cell) === "date";
}

function isYearly(cells: Cell[], isLabelled: boolean): boolean {
  // A year recurs where its method changed. If most do, the remarks are what tells the columns apart.
  const years = cells.map(yearIn).filter((year, at, all) => year !== all[at - 1] || plainYear(cells[at] ?? "") > 0);
  if (years.length < 0.75 * cells.length || cells.filter(plainYear).length < cells.length / 3) return false;
  const steps = years.slice(1).map((year, at) => year - (years[at] as number));
  const isSteady = steps.every((step) => Math.abs(step) <= 25 && step * (steps[0] as number) > 0);
  return isSteady && (years.length > 3 || (isLabelled && new Set(steps).size === 1));
}

/** One line of numbers, or a few very long ones, is a series a line. */
export function isSideways({ header, profile }: Body, rows: IndexList): boolean {
  if (header !== null || !profile.kinds.slice(1).every((kind) => kind === "number" || kind === "missing")) return false;
  return profile.kinds[0] !== "date" && profile.used > (rows.length === 1 ? 1 : Math.max(20, 10 * rows.length));
}

/** Makes a column of each row. The cells beside the values name it. */
export function transpose(body: Body, rows: IndexList, times: TimeRow | undefined, report: Report): Field[] {
  const { grid, header, profile, width } = body;
  const start =
    times?.start ??
    Math.max(
      0,
      profile.kinds.findIndex((kind) => kind !== "text"),
    );
  const end = times?.end ?? Math.min(width, Math.max(profile.used, header === null ? 0 : usedWidth(grid, header)));
  checkShape(end - start, rows.length);
  const dataRows = Array.from({ length: rows.length }, (_, at) => rows.get(at));
  const outside = Array.from({ length: width }, (_, column) => column).filter((at) => at < start || at >= end);
  const labelColumns = outside.filter(
    (column) => column < start || (start === 0 && dataRows.some((row) => kindOf(grid.cell(row, column)) === "text")),
  );
  const isUnique = (column: number) => new Set(dataRows.map((row) => grid.cell(row, column))).size === rows.length;
  const unique = labelColumns.find(isUnique);
  const naming = unique === undefined ? labelColumns : [unique];

  const unused = outside.filter((column) => header !== null && !naming.includes(column));
  const unusedNames = unused.map((column) => String(grid.cell(header ?? 0, column))).filter((name) => name !== "");
  if (unusedNames.length > 0) report.note(`Passed over the columns ${listed(unusedNames)}.`);
  const fieldOf = (row: number, name: string, read = (cell: Cell) => cell): Field => ({
    name,
    length: end - start,
    cell: (index) => read(grid.cell(row, start + index)),
    place: (index) => `row ${row + 1} column ${start + index + 1}`,
  });
  const fields = dataRows.map((row) => fieldOf(row, naming.map((column) => grid.cell(row, column)).join(" / ")));
  if (header === null) return fields;
  if (!times) return [fieldOf(header, start > 0 ? String(grid.cell(header, 0)) : ""), ...fields];
  const name = yearIn(grid.cell(header, start)) ? "year" : "time";
  return [fieldOf(header, name, (cell) => String(yearIn(cell) || cell)), ...fields];
}

/** Climate tables have a row a year and a column a month, which together are one series. */
export function unfoldMonths(fields: Field[], report: Report): Field[] | undefined {
  const [years, ...rest] = fields;
  const months = rest.slice(0, 12);
  if (!years || months.length < 12 || !plainYear(years.cell(0))) return;
  const message = "Each row is a year and the months run across the columns. Read them as one monthly series.";
  const followsOn = (row: number) => plainYear(years.cell(row)) === plainYear(years.cell(0)) + row;
  if (months.every(({ name }, at) => monthOf(name) === at + 1)) report.note(message);
  else if (
    rest.length === 12 &&
    rest.every(({ name }) => name === "") &&
    years.length > 1 &&
    [1, years.length - 1].every(followsOn)
  ) {
    report.doubt("transposed", `Twelve unnamed columns follow the years, and were taken for months. ${message}`);
  } else return;
  if (rest.length > 12) report.note(`Passed over the columns ${listed(rest.slice(12).map(({ name }) => name))}.`);
  const fieldOf = (name: string, cell: (year: number, month: Field) => Cell): Field => ({
    name,
    length: years.length * 12,
    cell: (index) => cell(Math.floor(index / 12), months[index % 12] as Field),
    place: (index) => years.place(Math.floor(index / 12)),
  });
  return [
    fieldOf("year", (year) => years.cell(year)),
    fieldOf("month", (_, month) => month.name || months.indexOf(month) + 1),
    fieldOf("value", (year, month) => month.cell(year)),
  ];
}
