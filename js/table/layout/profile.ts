import { commonest, type Grid, rowOf, sampleIndexes, share, usedWidth } from "../grid.js";
import { isBound, isComment, isValue, type Kind, kindOf } from "../values/kinds.js";
import { yearIn } from "../values/years.js";

/** The rows from `start` up to `end`. */
export interface Span {
  start: number;
  end: number;
}

/** What a typical data row looks like. */
export interface Profile {
  width: number;
  /** The width without columns that are always empty at the end. */
  used: number;
  kinds: Kind[];
  /** The rows that it was taken from. */
  sample: number[];
  /** False if rows that start with `#` are the data. */
  hasComments: boolean;
}

/** How a row compares with the profile in the columns that hold numbers or dates. */
export interface Fit {
  good: number;
  bad: number;
  isData: boolean;
}

const MOST_COMPARED = 200;

export function profileOf(grid: Grid, { start, end }: Span): Profile {
  let first = start;
  while (first < end && /^#( |$)/.test(String(grid.cell(first, 0)))) first++;
  const filled = sampleIndexes(first < end ? first : start, end).filter((row) => usedWidth(grid, row) > 0);
  const uncommented = filled.filter((row) => !isComment(grid.cell(row, 0)));
  const hasValue = (row: number) => rowOf(grid, row, MOST_COMPARED).some(isValue);
  const hasComments = uncommented.some(hasValue) || uncommented.length > 1;
  const rows = hasComments ? uncommented : filled;
  const valued = rows.filter(hasValue);
  // A few numbers among many rows of text are not what makes the table.
  const body = valued.length > rows.length / 10 ? valued : rows;
  const width = commonest(body.map((row) => grid.width(row)).reverse()) ?? 1;
  const sample = body.filter((row) => grid.width(row) === width);
  const kinds = Array.from({ length: Math.min(width, MOST_COMPARED) }, (_, column) => {
    const found = sample.map((row) => kindOf(grid.cell(row, column)));
    // In a short table, the labels of a few totals must not outvote the dates.
    if (share(found, (kind) => kind === "date") > 1 / 3) return "date";
    return commonest(found.filter((kind) => kind !== "missing")) ?? "missing";
  });
  return { width, used: Math.max(1, ...sample.map((row) => usedWidth(grid, row))), kinds, sample, hasComments };
}

export function holdsValues(kind: Kind | undefined): boolean {
  return kind === "number" || kind === "date" || kind === "flag";
}

export function fitOf(grid: Grid, row: number, { kinds, used }: Profile): Fit {
  let [good, bad, isDated, isLabelled] = [0, 0, false, false];
  kinds.forEach((expected, column) => {
    let kind = holdsValues(expected) ? kindOf(grid.cell(row, column)) : "missing";
    if (kind === "missing") return;
    // At the head of a table, <18 is a column's name.
    if (isBound(grid.cell(row, column)) && (row === 0 || (used > 1 && filledCount(grid, row - 1) < 2))) kind = "text";
    if (kind === expected || (kind === "number" && expected === "flag")) good++;
    else bad++;
    isDated ||= kind === "date" && expected === "date";
    isLabelled ||= kind === "text" && column === 0 && !yearIn(grid.cell(row, 0));
  });
  return { good, bad, isData: isDated || (good > 0 && good >= bad && !isLabelled) };
}

export function filledCount(grid: Grid, row: number): number {
  return rowOf(grid, row).filter((cell) => cell !== "").length;
}

export function isCommentRow(grid: Grid, row: number, profile: Profile): boolean {
  if (!profile.hasComments || !isComment(grid.cell(row, 0))) return false;
  const isLabel = profile.kinds[0] === "text" && /^#\w/.test(String(grid.cell(row, 0)));
  return !(isLabel && grid.width(row) === profile.width && fitOf(grid, row, profile).isData);
}

/** A line of dashes, as Markdown and databases draw under a header. */
export function isRule(grid: Grid, row: number): boolean {
  const text = rowOf(grid, row).join("|");
  return /^[-=+:| ]*$/.test(text) && (/---|===|:-|-:/.test(text) || usedWidth(grid, row) === 0);
}
