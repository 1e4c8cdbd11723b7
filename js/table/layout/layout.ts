import { checkShape, ReadError } from "../errors.js";
import { type Field, type Grid, IndexList, rowOf, sampleCells, usedWidth } from "../grid.js";
import { uniqueNames } from "../names.js";
import { counted, listed, type Report } from "../report.js";
import { Joined } from "../source/joined.js";
import { Records } from "../source/records.js";
import type { PreviewRow } from "../types.js";
import { findTimeRow, isSideways, transpose, unfoldMonths } from "./across.js";
import { findHeader } from "./header.js";
import { headerNames } from "./naming.js";
import { profileOf } from "./profile.js";
import { type Body, selectRows } from "./rows.js";
import { chooseSection } from "./sections.js";
import { withStartDate } from "./start-date.js";

const PREVIEW_ROWS = 30;
const PREVIEW_CELLS = 50;

interface Layout {
  fields: Field[];
  header: number | null;
  rows: IndexList;
}

/** Finds the table in a grid, and gives its columns with a preview of what became of the first rows. */
export function layOut(grid: Grid, report: Report): { fields: Field[]; preview: PreviewRow[] } {
  // Records have nothing but data under their names, unless the names are times.
  const isPlain =
    grid instanceof Joined || (grid instanceof Records && !findTimeRow(grid, { start: 0, end: grid.length }, 0));
  const { fields, header, rows } = isPlain ? layOutRecords(grid) : layOutRows(grid, report);
  const names = uniqueNames(fields.map(({ name }) => name));
  const repeats = names.filter((name, at) => name.endsWith(")") && !fields[at]?.name.endsWith(name.slice(-4)));
  if (repeats.length > 0) report.note(`Numbered the repeated names: ${listed(repeats)}.`);
  const kept = fields.flatMap((field, at) => {
    return field.name === "" && sampleCells(field).length === 0 ? [] : { ...field, name: names[at] as string };
  });
  if (!kept[0]?.length) throw new ReadError("empty", "The file has no rows of data.");
  if (kept.length < fields.length) report.note(`Passed over ${counted(fields.length - kept.length, "empty column")}.`);

  const isData = new Set(Array.from({ length: Math.min(rows.length, PREVIEW_ROWS) }, (_, at) => rows.get(at)));
  const preview = Array.from({ length: Math.min(grid.length, PREVIEW_ROWS) }, (_, row): PreviewRow => {
    const use = row === header ? "header" : isData.has(row) ? "data" : "skipped";
    return { row: row + 1, use, cells: rowOf(grid, row, PREVIEW_CELLS).map(String) };
  });
  return { fields: kept, preview };
}

function layOutRecords(grid: Grid): Layout {
  const rows = new IndexList();
  for (let row = 1; row < grid.length; row++) rows.push(row);
  const names = rowOf(grid, 0).map((name) => String(name).trim());
  const headings = grid instanceof Joined || grid instanceof Records ? grid.headings : [];
  const fields = columnsOf(grid, rows, names, (row) => `record ${row}`).map((field, at) => ({
    ...headings[at],
    ...field,
  }));
  return { fields, header: 0, rows };
}

function layOutRows(grid: Grid, report: Report): Layout {
  const { headerRow, transposed } = report.options;
  if (headerRow && headerRow > grid.length) {
    const message = `The option headerRow is ${headerRow}, but the file has ${counted(grid.length, "row")}.`;
    throw new ReadError("bad-option", message, "headerRow", [null, 1]);
  }
  const span = chooseSection(grid, report);
  const given = headerRow ? headerRow - 1 : headerRow;
  const times = transposed === false || given === null ? undefined : findTimeRow(grid, span, given);
  let header = times?.row ?? given;
  if (header === undefined) header = findHeader(grid, span, profileOf(grid, span), report);
  const profile = profileOf(grid, { start: header === null ? span.start : header + 1, end: span.end });
  const names = header === null || times ? [] : headerNames(grid, header, profile, report);
  const width = Math.max(profile.width, times ? usedWidth(grid, times.row) : names.length);

  report.guesses.headerRow = header === null ? null : header + 1;
  const firstRows = Array.from({ length: Math.min(grid.length, PREVIEW_ROWS) }, (_, row) => row + 1);
  const offered = [null, ...firstRows, report.guesses.headerRow, ...(report.choices.headerRow ?? [])];
  report.choices.headerRow = [...new Set(offered)];
  report.choices.transposed = [false, true];
  report.note(header === null ? "There is no header row." : `Row ${header + 1} is the header.`);

  const body: Body = { grid, span, profile, header, width };
  const rows = selectRows(body, report);
  const isGuessedSideways = transposed === undefined && isSideways(body, rows);
  if (times || isGuessedSideways) {
    const message = "Time runs across the columns, so each row was read as a series.";
    if (times && times.start > 0) report.note(message);
    else report.doubt("transposed", message);
    report.guesses.transposed = true;
    return { fields: transpose(body, rows, times, report), header, rows };
  }
  const padded = Array.from({ length: width }, (_, column) => names[column] ?? "");
  const columns = columnsOf(grid, rows, padded, (row) => `row ${row + 1}`).map((field) =>
    withStartDate(field, grid, header ?? 0, report),
  );
  const monthly = transposed === false ? undefined : unfoldMonths(columns, report);
  report.guesses.transposed = transposed ?? monthly !== undefined;
  return { fields: monthly ?? (transposed ? transpose(body, rows, undefined, report) : columns), header, rows };
}

function columnsOf(grid: Grid, rows: IndexList, names: string[], place: (row: number) => string): Field[] {
  checkShape(rows.length, names.length);
  return names.map((name, column) => ({
    name,
    length: rows.length,
    cell: (index) => grid.cell(rows.get(index), column),
    place: (index) => place(rows.get(index)),
  }));
}
