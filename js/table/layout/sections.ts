import { type Cell, type Grid, rowOf, sampleIndexes, usedWidth } from "../grid.js";
import { isNamed } from "../names.js";
import type { Report } from "../report.js";
import { isComment, isValue, kindOf } from "../values/kinds.js";
import type { Span } from "./profile.js";

const LONGEST_PREAMBLE = 1000;
const FEWEST_TIMES = 4;

/**
 * A file may hold several tables, or details and then a table. A new one starts where a blank row or a comment is
 * followed by a new header. Gives the table with the caller's header row, or else the longest, of those that run over
 * time if any does.
 */
export function chooseSection(grid: Grid, report: Report): Span {
  const starts = [0];
  let [afterBlank, hasValues, heading] = [false, false, ""];
  for (let row = 0; row < grid.length; row++) {
    // This runs for every row, and a width costs less to look at than a cell.
    const isBreak = hasValues && grid.width(row) !== grid.width(row - 1) && isRemark(grid.cell(row, 0));
    if (isBreak || usedWidth(grid, row) === 0) afterBlank = true;
    else if (!hasValues || afterBlank) {
      const cells = rowOf(grid, row);
      // A title may stand between the blank row and the header.
      if (hasValues && (isRemark(cells[0]) || (usedWidth(grid, row) === 1 && !cells.some(isValue)))) continue;
      if (isHeading(grid, row) && cells.join() !== heading) {
        if (hasValues) starts.push(row);
        heading = cells.join();
      }
      hasValues ||= (cells.some(isValue) && !isRemark(cells[0])) || row > LONGEST_PREAMBLE;
      afterBlank = false;
    }
  }
  const sections = starts.map((start, at) => ({ start, end: starts[at + 1] ?? grid.length }));
  const length = ({ start, end }: Span) => end - start;
  const timed = sections.length > 1 ? sections.filter((section) => runsOverTime(grid, section)) : [];
  const longest = (timed.length > 0 ? timed : sections).reduce((longest, section) =>
    length(section) > length(longest) ? section : longest,
  );
  const wanted = report.options.headerRow;
  const chosen = sections.find(({ end }) => typeof wanted === "number" && wanted <= end) ?? longest;
  if (sections.length > 1) {
    const blocks = `The file has ${sections.length} blocks of rows under different headings`;
    const message = `${blocks}. Read rows ${chosen.start + 1} to ${chosen.end} and passed over the rest.`;
    if (length(chosen) < 0.9 * grid.length) report.doubt("headerRow", message);
    else report.note(message);
    report.choices.headerRow = starts.slice(1, 50).map((start) => start + 1);
  }
  return chosen;
}

function isRemark(cell: Cell | undefined): boolean {
  return typeof cell === "string" && cell.startsWith("# ");
}

/** Whether the first column is named as a time or holds dates, for more rows than a list of details has. */
function runsOverTime(grid: Grid, { start, end }: Span): boolean {
  const rows = sampleIndexes(start, end).filter((row) => !isComment(grid.cell(row, 0)));
  const header = rows.find((row) => isHeading(grid, row));
  const name = header === undefined ? "" : String(grid.cell(header, 0)).replace(/^nth /i, "");
  const kinds = isNamed(name, "date", "stamp", "calendar", "axis") ? ["date", "number"] : ["date"];
  return rows.filter((row) => kinds.includes(kindOf(grid.cell(row, 0)))).length >= FEWEST_TIMES;
}

/** Two or more words and no value, with a value under one of the words. */
function isHeading(grid: Grid, row: number): boolean {
  const kinds = rowOf(grid, row).map(kindOf);
  return (
    !isComment(grid.cell(row, 0)) &&
    kinds.filter((kind) => kind === "text").length > 1 &&
    kinds.every((kind) => kind === "text" || kind === "missing") &&
    kinds.some((kind, column) => kind === "text" && isValue(grid.cell(row + 1, column)))
  );
}
