import { ReadError } from "../errors.js";
import { type Cell, commonest, type Grid, rowOf, share } from "../grid.js";
import { quoted, type Report } from "../report.js";
import { isComment, isValue, kindOf } from "../values/kinds.js";
import { split } from "./split.js";

/** In order of preference: a comma or a space is more often part of a cell than a tab or a semicolon is. */
const DELIMITERS = new Map([
  ["\t", "tabs"],
  [";", "semicolons"],
  ["|", "bars"],
  [",", "commas"],
  ["", "line ends only"],
  [" ", "spaces"],
]);
const SAMPLE_LINES = 300;
const SAMPLE_LENGTH = 1 << 16;

interface Trial {
  delimiter: string;
  /** The rows that hold a number or a date; all of them if none does. */
  body: Cell[][];
  heading: Cell[] | undefined;
  width: number;
  score: number;
}

export function readDelimited(text: string, report: Report): Grid {
  const declared = /^"?sep=([^"\n])"?[,;\t]*\n/i.exec(text)?.[1];
  const delimiter = report.options.delimiter ?? declared ?? guessDelimiter(text, report);
  report.guesses.delimiter = delimiter;
  report.choices.delimiter = [...new Set([...DELIMITERS.keys(), delimiter])];
  report.note(`Cells are separated by ${DELIMITERS.get(delimiter) ?? quoted(delimiter)}.`);
  return split(text, delimiter, (done) => report.progress(0.05 + 0.45 * done));
}

function guessDelimiter(text: string, report: Report): string {
  const lines = sampleLines(text);
  const trials = [...DELIMITERS.keys()].map((delimiter) => attempt(lines, delimiter));
  const best = trials.reduce((best, trial) => (trial.score > best.score + 0.05 ? trial : best));
  const whole = trials.find((trial) => trial.delimiter === "") as Trial;
  if (best.width === 1) {
    const spaced = trials.at(-1) as Trial;
    if (spaced.width > 1 && spaced.score > 0.9 && isSplitNumber(whole, spaced)) return settle(whole, spaced, report);
    // The comma keeps quoted line breaks together, and is harmless where it splits nothing.
    return trials.find((trial) => trial.delimiter === "," && trial.score > 0 && !isSplit(trial))?.delimiter ?? "";
  }
  return isSplitNumber(whole, best) ? settle(whole, best, report) : best.delimiter;
}

function isSplit(trial: Trial): boolean {
  return trial.body.some((row) => row.length > 1) || (trial.heading?.length ?? 0) > 1;
}

function isSplitNumber(whole: Trial, parts: Trial): boolean {
  return /^[, ]$/.test(parts.delimiter) && whole.score > 0.9 && kindOf(whole.body[0]?.[0] ?? "") === "number";
}

/** Lines such as `12,5` or `1 234` are one number or two. */
function settle(whole: Trial, parts: Trial, report: Report): string {
  if (parts.heading?.length === parts.width) return parts.delimiter;
  const isOne =
    parts.heading !== undefined ||
    parts.body.some((row) => row.length !== parts.width || row.slice(1).some((cell) => /^0\d/.test(String(cell))));
  const example = quoted(whole.body[0]?.[0] ?? "");
  const [taken, other] = isOne ? ["one number", "several"] : ["several numbers", "one"];
  report.doubt("delimiter", `Read lines such as ${example} as ${taken}, though each could be ${other}.`);
  return isOne ? "" : parts.delimiter;
}

/** The first lines, and some from further on in case a long preamble fills those. */
function sampleLines(text: string): string[] {
  const linesAt = (start: number) => text.slice(start, start + SAMPLE_LENGTH).split("\n", SAMPLE_LINES);
  const head = linesAt(0);
  const later = head.length === SAMPLE_LINES ? linesAt(text.length >> 1).slice(1, -1) : [];
  const lines = head.concat(later).filter((line) => line.trim() !== "");
  const uncommented = lines.filter((line) => !isComment(line));
  return uncommented.length > 1 ? uncommented : lines;
}

/** A delimiter is good if it gives rows of one width, and leaves much of their text as whole numbers and dates. */
function attempt(lines: string[], delimiter: string): Trial {
  const rows = splitSample(lines, delimiter);
  const firstValued = rows.findIndex((row) => row.some(isValue));
  const body = firstValued < 0 ? rows : rows.filter((row) => row.some(isValue));
  const heading = rows[firstValued - 1];
  const width = commonest(body.map((row) => row.length)) ?? 1;
  const trial = { delimiter, body, heading, width, score: 0 };
  if (firstValued < 0) {
    const isTable = width > 1 && delimiter !== " " && rows[0]?.length === width;
    return { ...trial, score: isTable ? 0.3 * share(rows, (row) => row.length === width) : 0.06 };
  }
  const lengthOf = (cells: Cell[]) => cells.join("").length;
  const valueShare = lengthOf(body.flat().filter(isValue)) / lengthOf(body.flat());
  const rest = rows.slice(firstValued);
  const evenness = (share(rest, (row) => row.length === width) + 1) / 2;
  const coverage = Math.min(1, (2 * body.length) / rows.length);
  // Spaces cut any sentence into words and numbers, so they need more to show for themselves.
  const trust = delimiter === " " ? valueShare * 0.7 + 0.2 : valueShare * 0.4 + 0.6;
  const agreement = heading?.length === width && width > 1 ? 0.1 : 0;
  const isIdle = width === 1 && delimiter !== "" && body.some((row) => row.length > 1);
  return { ...trial, score: isIdle ? 0.01 : trust * evenness * coverage + agreement + (delimiter === " " ? 0.02 : 0) };
}

/** Lines are split one by one if together they do not parse, as when the sample ends inside a quoted cell. */
function splitSample(lines: string[], delimiter: string): Cell[][] {
  try {
    const grid = split(lines.join("\n"), delimiter);
    return Array.from({ length: grid.length }, (_, row) => rowOf(grid, row, 1000));
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    return lines.length === 1 ? [["?"]] : lines.flatMap((line) => splitSample([line], delimiter));
  }
}
