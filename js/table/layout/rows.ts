import { ReadError } from "../errors.js";
import { type Grid, IndexList, rowOf, usedWidth } from "../grid.js";
import { counted, type Report, Tally } from "../report.js";
import { isValue, type Kind, kindOf } from "../values/kinds.js";
import { findAnchor } from "./header.js";
import { filledCount, fitOf, holdsValues, isCommentRow, isRule, type Profile, type Span } from "./profile.js";

const TOTAL = /^(?:(?:grand |sub-?)?totals?|totale|totaal|sum|summe|gesamt|average|mean|итого|合计|合計)(?!\p{L})/iu;

/** A table within a grid. */
export interface Body {
  grid: Grid;
  span: Span;
  profile: Profile;
  header: number | null;
  /** How many columns it has. */
  width: number;
}

/** Picks the data rows, and notes all the others by the reason for passing over them. */
export function selectRows(body: Body, report: Report): IndexList {
  const { grid, span, profile, header, width } = body;
  const { start, end } = dataSpan(body);
  const keepsBlanks = width === 1 && !isDoubleSpaced(grid, start, end);
  const rows = new IndexList();
  const [skipped, kept] = [new Map<string, Tally>(), new Map<string, Tally>()];
  const tally = (tallies: Map<string, Tally>, reason: string, row: number) => {
    const cells = rowOf(grid, row, 8).filter((cell) => cell !== "");
    tallies.set(reason, tallies.get(reason) ?? new Tally());
    tallies.get(reason)?.add(`row ${row + 1}`, cells.join(" "));
  };

  for (let row = span.start; row < span.end; row++) {
    if (row === header) continue;
    const isInside = row >= start && row < end;
    const isBlank = usedWidth(grid, row) === 0;
    let reason: string | undefined;
    // Bare separators are how pandas writes a row of missing values.
    if (isBlank) reason = isInside && (keepsBlanks || grid.width(row) > 1) ? undefined : "with nothing in it";
    else if (isCommentRow(grid, row, profile)) reason = "of comment";
    else if (!isInside) reason = row < start ? "above the data" : "below the data";
    else reason = reasonToSkip(body, row, report);

    if (reason !== undefined) tally(skipped, reason, row);
    else {
      rows.push(row);
      if (grid.width(row) < profile.used) tally(kept, "with too few cells, taking the rest as missing", row);
      if (usedWidth(grid, row) > width) tally(kept, "with extra text at the end, which was passed over", row);
    }
  }

  const uneven = skipped.get(UNEVEN);
  if (uneven && uneven.count > Math.max(2, rows.length / 3)) {
    const message = `The table has ${counted(width, "column")}, but ${uneven.describe("row")} do not fit them.`;
    throw new ReadError("malformed", `${message} Check the delimiter and the quotes.`, "delimiter", delimiters(report));
  }
  for (const [reason, found] of skipped) {
    const message = `Passed over ${found.describe("row", found.count > 1 ? reason.replace(/ it$/, " them") : reason)}.`;
    if (reason === UNEVEN) report.doubt("delimiter", message);
    else report.note(message);
  }
  for (const [reason, found] of kept) report.note(`Kept ${found.describe("row", reason)}.`);
  return rows;
}

const UNEVEN = "whose cells do not line up with the columns";

function delimiters(report: Report): string[] {
  return report.choices.delimiter ?? [];
}

/** Why a row in the midst of the data is not data. This runs for every row, so the usual case leaves first. */
function reasonToSkip({ grid, profile, header, width }: Body, row: number, report: Report): string | undefined {
  const first = grid.cell(row, 0);
  if (header !== null && first === grid.cell(header, 0) && rowOf(grid, row).join() === rowOf(grid, header).join()) {
    return "repeating the header";
  }
  if (typeof first === "string" && first > "9" && holdsValues(profile.kinds[0]) && TOTAL.test(first))
    return "of totals";
  if (grid.width(row) === profile.width && profile.width <= width) return undefined;

  const cells = rowOf(grid, row, usedWidth(grid, row));
  if (cells.length > width) {
    // An extra number may be half of a cell with a separator in it, and then every later cell is in the wrong column.
    const isOverflow = profile.kinds[width - 1] === "text" || kindOf(cells[width] ?? "") === "text";
    return isOverflow && fitOf(grid, row, profile).bad === 0 ? undefined : UNEVEN;
  }
  if (cells.length >= profile.used) return undefined;
  if (profile.kinds.some(holdsValues) && !cells.some(isValue) && cells.length === 1) return "of text amid the data";
  // Between spaces, an empty cell leaves no trace of which column it was in.
  const lacksValue = profile.kinds.slice(cells.length).some(holdsValues);
  return report.guesses.delimiter === " " && lacksValue && cells.length > 1 ? UNEVEN : undefined;
}

/** From the first data row to the last, without units and titles before, or totals and footnotes after. */
function dataSpan({ grid, span, profile, header }: Body): Span {
  let start = header === null ? span.start : header + 1;
  let end = span.end;
  const anchor = findAnchor(grid, { start, end }, profile);
  const isHeading = (row: number) => {
    if (usedWidth(grid, row) === 0) return header === null || (profile.width > 1 && grid.width(row) === 1);
    const { good, bad } = fitOf(grid, row, profile);
    const isShort = header === null && grid.width(row) < profile.used;
    if (profile.width === 1 && header !== null && /\d/.test(String(grid.cell(row, 0)))) return false;
    const isUnitless = profile.width > 1 && /^-+$/.test(rowOf(grid, row).join(""));
    return isRule(grid, row) || isCommentRow(grid, row, profile) || isShort || isUnitless || (bad > 0 && good === 0);
  };
  while (start < anchor && isHeading(start)) start++;
  while (end > start && isFooter(grid, end - 1, profile)) end--;
  return { start, end };
}

function isFooter(grid: Grid, row: number, profile: Profile): boolean {
  if (isRule(grid, row) || isCommentRow(grid, row, profile)) return true;
  const { good, bad, isData } = fitOf(grid, row, profile);
  const label = rowOf(grid, row).find((cell) => cell !== "");
  // Among names, "Sum Valley" is one more.
  const isName = profile.kinds[0] === "text" && /\p{L}/u.test(String(label).replace(TOTAL, ""));
  if (!isName && TOTAL.test(String(label)) && profile.kinds.some(holdsValues)) {
    // A total among stacked series recurs, and is a series itself.
    return !profile.sample.some((other) => other < row && grid.cell(other, 0) === label);
  }
  if (isData || repeatsFault(grid, row, profile)) return false;
  return bad > 0 || (good === 0 && filledCount(grid, row) === 1 && grid.width(row) < profile.used);
}

/** A full row whose words recur above, as when a logger writes ERR to the end, is data with faults. */
function repeatsFault(grid: Grid, row: number, { kinds, used }: Profile): boolean {
  const recurs = (column: number) => grid.cell(row, column) === grid.cell(row - 1, column);
  const isSound = (kind: Kind, column: number) => !holdsValues(kind) || isValue(grid.cell(row, column));
  return row > 0 && filledCount(grid, row) >= used && kinds.every((kind, at) => isSound(kind, at) || recurs(at));
}

/** A blank line after every value is spacing, not a gap in the data. */
function isDoubleSpaced(grid: Grid, start: number, end: number): boolean {
  for (let row = start; row < end; row++) {
    if ((usedWidth(grid, row) === 0) !== ((end - row) % 2 === 0)) return false;
  }
  return end - start > 5;
}
