import { type Grid, rowOf, usedWidth } from "../grid.js";
import type { Report } from "../report.js";
import { isComment, isValue, kindOf } from "../values/kinds.js";
import type { Span } from "./profile.js";

const LONGEST_PREAMBLE = 1000;

/**
 * A file may hold several tables, or details and then a table. A new one starts where a blank row is followed by a new
 * header. Gives the table with the caller's header row, or else the longest.
 */
export function chooseSection(grid: Grid, report: Report): Span {
  const starts = [0];
  let [afterBlank, hasValues, heading] = [false, false, ""];
  for (let row = 0; row < grid.length; row++) {
    if (usedWidth(grid, row) === 0) afterBlank = true;
    else if (!hasValues || afterBlank) {
      const cells = rowOf(grid, row);
      // A title may stand between the blank row and the header.
      if (hasValues && usedWidth(grid, row) === 1 && !cells.some(isValue)) continue;
      if (isHeading(grid, row) && cells.join() !== heading) {
        if (hasValues) starts.push(row);
        heading = cells.join();
      }
      hasValues ||= cells.some(isValue) || row > LONGEST_PREAMBLE;
      afterBlank = false;
    }
  }
  const sections = starts.map((start, at) => ({ start, end: starts[at + 1] ?? grid.length }));
  const length = ({ start, end }: Span) => end - start;
  const longest = sections.reduce((longest, section) => (length(section) > length(longest) ? section : longest));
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
