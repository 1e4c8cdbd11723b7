import { ReadError } from "../errors.js";
import { type Cell, commonest, type Grid, share } from "../grid.js";
import { quoted, type Report } from "../report.js";
import { isComment, isValue, kindOf } from "../values/kinds.js";
import { checkCellsIn } from "./size.js";
import { split, splitLines } from "./split.js";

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
  checkCellsIn(text, delimiter);
  return split(text, delimiter, (done) => report.progress(0.05 + 0.45 * done));
}

function guessDelimiter(text: string, report: Report): string {
  const sample = sampleLines(text).join("\n");
  const trials = [...DELIMITERS.keys()].map((delimiter) => attempt(sample, delimiter));
  const best = trials.reduce((best, trial) => (trial.score > best.score + 0.05 ? trial : best));
  const [comma, whole, space] = trials.slice(-3) as [Trial, Trial, Trial];
  if (comma.width > 1 && comma.heading?.length === comma.width && best.width === 1) return ",";
  const isNumbers = share(whole.body, ([line = ""]) => kindOf(line) === "number") > 0.9 && whole.score > 0.5;
  const parts = [comma, space].find(({ body }) => body.some((row) => row.length > 1));
  if (isNumbers && parts?.body.every((row) => row.every(isValue))) return settle(whole, parts, report);
  if (best === space && best.width > 1 && best.score < 0.4) {
    report.doubt("delimiter", "The lines are mostly words, so spaces may not be what separates cells.");
  }
  if (best.width > 1) return best.delimiter;
  // The comma keeps quoted line breaks together, and is harmless where it splits nothing.
  return comma.score >= best.score && [...comma.body, comma.heading ?? []].every((row) => row.length < 2) ? "," : "";
}

/** Lines such as `12,5` or `1 234` are one number or two. */
function settle(whole: Trial, { delimiter, heading, body, width }: Trial, report: Report): string {
  if (heading && heading.length === width) return width > 1 ? delimiter : "";
  const [firsts, lasts] = [body.map((row) => String(row[0])), body.map((row) => String(row.at(-1)))];
  const isOne =
    heading !== undefined ||
    body.some((row) => row.length !== width) ||
    lasts.some((last) => /^0\d/.test(last)) ||
    [...firsts, ...lasts].some((cell) => /[^-\d.]/.test(cell));
  const counts = body.length > 2 && new Set(firsts.slice(1).map((cell, at) => +cell - Number(firsts[at]))).size === 1;
  const isPadded = lasts.some((last) => last.endsWith("0")) && new Set(lasts.map((last) => last.length)).size > 1;
  const example = whole.body.find(([line]) => String(line).includes(delimiter))?.[0] ?? "";
  const problem = `A line such as ${quoted(example)} could be one number or several`;
  if (!isOne && delimiter === "," && !counts && !isPadded) {
    throw new ReadError("ambiguous", `${problem}. Choose the delimiter, or none.`, "delimiter", ["", ","]);
  }
  report.doubt("delimiter", `${problem}. Read it as ${isOne ? "one" : "several"}.`);
  return isOne ? "" : delimiter;
}

/** The first lines after any long comment, and some from further on in case a preamble fills those. */
function sampleLines(text: string): string[] {
  const linesAt = (start: number) => {
    const lines = text.slice(start, start + SAMPLE_LENGTH).split("\n", SAMPLE_LINES);
    return lines.length > 1 && start + SAMPLE_LENGTH < text.length ? lines.slice(0, -1) : lines;
  };
  const head = linesAt(text.startsWith("# ") ? text.search(/\n(?!#)/) + 1 : 0);
  const later = head.length >= SAMPLE_LINES - 1 ? linesAt(text.length >> 1).slice(1) : [];
  // There is no telling whether a line from the middle starts inside quotes.
  const lines = head
    .concat(later.filter((line) => line.split('"').length % 2 === 1))
    .filter((line) => line.trim() !== "");
  const uncommented = lines.filter((line) => !isComment(line) || /^# ?\w*[,;\t]/.test(line));
  return uncommented.length > 1 ? uncommented : lines;
}

/** A delimiter is good if it gives rows of one width, and leaves much of their text as whole numbers and dates. */
function attempt(sample: string, delimiter: string): Trial {
  const rows = splitSample(sample, delimiter);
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
  const fitsHeading = width > 1 && heading?.length === width;
  const coverage = fitsHeading && delimiter !== " " ? 1 : Math.min(1, (2 * body.length) / rows.length);
  // Spaces cut any sentence into words and numbers, so they need more to show for themselves.
  const trust = delimiter === " " ? valueShare * 0.7 + 0.2 : valueShare * 0.4 + 0.6;
  const agreement = fitsHeading ? 0.1 : 0;
  const isIdle = width === 1 && delimiter !== "" && body.some((row) => row.length > 1);
  return { ...trial, score: isIdle ? 0.01 : trust * evenness * coverage + agreement };
}

/** Rows with faulty quotes count for nothing. The last is among them if the sample ends inside a quoted cell. */
function splitSample(sample: string, delimiter: string): string[][] {
  const { data, errors } = splitLines(sample, delimiter);
  const faulty = new Set(errors.map(({ row }) => row));
  const isTorn = (row: string[]) =>
    delimiter.trim() === "" && delimiter !== "\t" && row.join("").split('"').length % 2 === 0;
  return data.map((row, at) => (faulty.has(at) || isTorn(row) ? ["?"] : row.slice(0, 1000).map((cell) => cell.trim())));
}
