import { type Grid, rowOf, share, usedWidth } from "../grid.js";
import type { Report } from "../report.js";
import { isValue, kindOf } from "../values/kinds.js";
import { filledCount, fitOf, holdsValues, isCommentRow, isRule, type Profile, type Span } from "./profile.js";

const MOST_HEADING_ROWS = 8;
const UNIT =
  /^(?:[[(].*[\])]|\p{Sc}|%|°.*|deg ?\w?|[kmµnc]?(?:g|m|s|l|V|A|W|Wh|Pa|Hz)|hPa|\w{1,3}\/\w{1,3}|USD|EUR|GBP|pcs|ppm)$/u;

/** The first row that is plainly data; the span's end if there is none. */
export function findAnchor(grid: Grid, { start, end }: Span, profile: Profile): number {
  let row = start;
  const isSolid = () =>
    !isCommentRow(grid, row, profile) &&
    fitOf(grid, row, profile).isData &&
    filledCount(grid, row) >= Math.min(2, profile.used);
  while (row < end && !isSolid()) row++;
  return row;
}

/** The row that names the columns, counted from 0. */
export function findHeader(grid: Grid, span: Span, profile: Profile, report: Report): number | null {
  if (!profile.kinds.some(holdsValues)) return headerOfText(grid, span, profile, report);
  const anchor = findAnchor(grid, span, profile);
  if (anchor === span.end) return null;
  const above =
    bestHeading(grid, span.start, anchor, profile, report) ?? commentedHeading(grid, span.start, anchor, profile);
  if (above !== undefined) return above;
  if (isNumbering(grid, anchor, profile)) {
    report.doubt("headerRow", `Row ${anchor + 1} counts the columns from 0, so it was taken for the header.`);
    return anchor;
  }
  // Numbers can precede a header too, as an instrument's settings do.
  for (let row = anchor; row < Math.min(span.end - 1, anchor + MOST_HEADING_ROWS); row++) {
    const { good, bad } = fitOf(grid, row, profile);
    const isFull = usedWidth(grid, row) === profile.used && !isCommentRow(grid, row, profile);
    if (!isFull || good > 0 || bad < 2) continue;
    report.doubt("headerRow", `Took row ${row + 1} for the header, though there are numbers above it.`);
    return row;
  }
  return null;
}

/** With no numbers to tell by, the first full row is the header unless its words recur below. */
function headerOfText(grid: Grid, span: Span, profile: Profile, report: Report): number | null {
  const first = profile.sample[0] ?? span.start;
  const recurs = (cell: unknown, column: number) =>
    cell !== "" && profile.sample.some((row) => row > first && grid.cell(row, column) === cell);
  const isHeader = !rowOf(grid, first).some(recurs);
  report.doubt("headerRow", `The rows are all text. Took row ${first + 1} for ${isHeader ? "the header" : "data"}.`);
  return isHeader ? first : null;
}

/** Of the heading rows just above the data, the one with the most different names: not a title, groups or units. */
function bestHeading(grid: Grid, start: number, anchor: number, profile: Profile, report: Report): number | undefined {
  let [best, bestScore, seen]: [number | undefined, number, number] = [undefined, 0, 0];
  for (let row = anchor - 1; row >= start && seen < MOST_HEADING_ROWS; row--) {
    if (usedWidth(grid, row) === 0 && bestScore >= profile.used / 2 && best !== undefined) break;
    if (isRule(grid, row) || isCommentRow(grid, row, profile)) continue;
    const { good, bad } = fitOf(grid, row, profile);
    if (bad === 0) continue;
    seen++;
    const cells = rowOf(grid, row, profile.width).map(String);
    const names = cells.filter((cell) => cell !== "");
    const isWideEnough = 2 * (names.length + (cells[0] === "" ? 1 : 0)) > profile.used;
    if (!isWideEnough && grid.width(row) !== profile.used - 1) continue;
    if (isTitle(grid, row, profile, report)) continue;
    const isUnits = share(names, (name) => UNIT.test(name) || kindOf(name) === "missing") >= 0.5;
    const isFaultyData = names.length === 1 && /(^|[\s<>~])\d/.test(names.join());
    const distinct = new Set(cells.filter((cell, at) => cell !== "" || at === 0)).size;
    const score = distinct - good / 2 - (isUnits || isFaultyData ? 0.5 : 0);
    if (score > bestScore) [best, bestScore] = [row, score];
  }
  return best;
}

/** Spaces cut a title into cells too. It has too few words to name the columns, and a blank line under it. */
function isTitle(grid: Grid, row: number, { used }: Profile, report: Report): boolean {
  return report.guesses.delimiter === " " && usedWidth(grid, row) < used - 1 && usedWidth(grid, row + 1) === 0;
}

/** NumPy and gnuplot put the header in a comment. nvidia-smi adds another, of units. */
function commentedHeading(grid: Grid, start: number, anchor: number, profile: Profile): number | undefined {
  let [best, fewestUnits]: [number | undefined, number] = [undefined, Number.POSITIVE_INFINITY];
  for (let row = anchor - 1; row >= Math.max(start, anchor - 3); row--) {
    if (!isCommentRow(grid, row, profile)) continue;
    // A lone # can name a column of row numbers, and otherwise only opens the comment.
    const isNumbered = usedWidth(grid, row) === profile.used && /^[01]$/.test(String(grid.cell(anchor, 0)));
    const names = rowOf(grid, row).filter((cell) => cell !== "#" || isNumbered);
    const isWords = !names.some(isValue) && !/[:=]/.test(names.join());
    const units = names.filter((name) => UNIT.test(String(name))).length;
    if (names.length === profile.used && isWords && units < fewestUnits) [best, fewestUnits] = [row, units];
  }
  return best;
}

/** pandas names unnamed columns 0, 1, 2, after a blank for its index. */
function isNumbering(grid: Grid, row: number, profile: Profile): boolean {
  const cells = rowOf(grid, row);
  const hasIndex = cells[0] === "";
  if (cells.length < 2 || !cells.slice(hasIndex ? 1 : 0).every((cell, at) => cell === String(at))) return false;
  return hasIndex || (cells.length > 2 && profile.sample.some((other) => /\.\d/.test(String(grid.cell(other, 0)))));
}
