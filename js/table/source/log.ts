import { type Grid, share } from "../grid.js";
import { type Report, Tally } from "../report.js";
import { isDate } from "../values/dates.js";
import { Records } from "./records.js";

/** `key=value` or `key="some text"`; or `key: 12.5`, as microcontrollers print. A comma before a digit is a number's. */
const PAIR = /(?<![^\s,;|])([A-Za-z_][\w.-]{0,60})(?:=|: ?(?=[-+]?\d))(?:"([^"]*)"|((?:[^\s,;|]|,(?=\d))*))/g;
const MOST_STAMP_WORDS = 6;

/** Whether nearly every line has pairs. A table with pairs in one text column has a header, which has none. */
export function looksLikeLog(lines: string[]): boolean {
  const hasPair = (line: string) => line.search(PAIR) >= 0;
  const hasCells = (line: string) => /[,;\t|]/.test(line.replace(PAIR, "").replace(/:\d\d,\d/, ""));
  const isHeader = !hasPair(lines[0] ?? "") && hasCells(lines[0] ?? "");
  const isRow = (line: string) => /(^|[,;\t])[-\d.]+[,;\t]/.test(line);
  return !isHeader && share(lines, (line) => hasPair(line) && !isRow(line)) > 0.7;
}

export function readLog(text: string, report: Report): Grid {
  const records = new Records();
  const bare = new Tally();
  const lines = text.split("\n");
  lines.forEach((line, at) => {
    if (at % 16384 === 0) report.progress(0.05 + (0.45 * at) / lines.length);
    const pairs = [...line.matchAll(PAIR)];
    if (pairs[0]) {
      const cells = pairs.map(([, key, text, word]) => [key, text ?? word]);
      records.add(Object.fromEntries([...prefixCells(line.slice(0, pairs[0].index)), ...cells]));
    } else if (line.trim() !== "") bare.add(`line ${at + 1}`, line);
  });
  report.note("Read each line's key=value pairs and what precedes them, and passed over any other words.");
  if (bare.count > 0) report.note(`Passed over ${bare.describe("line", "with no pair")}.`);
  return records;
}

/** What comes before a line's first pair: the longest run of words that is a date, and the rest as a message. */
function prefixCells(prefix: string): [string, string][] {
  const words = prefix.replace(/[[\]]|->|[\s,;|]$/g, " ").match(/\S+/g) ?? [];
  let length = Math.min(words.length, MOST_STAMP_WORDS);
  while (length > 0 && !isDate(words.slice(0, length).join(" "))) length--;
  const cells: [string, string][] = [
    ["timestamp", words.slice(0, length).join(" ")],
    ["message", words.slice(length).join(" ")],
  ];
  return cells.filter(([, text]) => text !== "");
}
