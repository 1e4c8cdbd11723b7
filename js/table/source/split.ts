import Papa from "papaparse";
import { ReadError } from "../errors.js";
import { PackedGrid } from "../grid.js";

const WINDOW = 1 << 16;

/** A quoted text, a date in brackets as web servers log it, a time with AM or PM, or a run of anything but blanks. */
const WORD = /"((?:[^"]|"")*)"(?!\S)|\[(\d\d\/\w{3}\/[^\]]{1,30})\]|\d[\d:.]{3,15} [AP]M\b|\S+/gi;

/** Splits text whose lines end in `\n`, a window at a time, so that only the packed cells are kept. */
export function split(text: string, delimiter: string, onProgress?: (done: number) => void): PackedGrid {
  const grid = new PackedGrid();
  let size = WINDOW;
  for (let start = 0; start < text.length; ) {
    const end = text.indexOf("\n", start + size) + 1 || text.length;
    const lines = text.slice(start, text[end - 1] === "\n" ? end - 1 : end);
    const { data, errors } = splitLines(lines, delimiter);
    const [error] = errors;
    if (error?.code === "MissingQuotes" && end < text.length) {
      size *= 4;
      continue;
    }
    if (error) {
      const fault = error.code === "MissingQuotes" ? "is never closed" : "is not closed at the end of its cell";
      const row = grid.length + (error.row ?? 0) + 1;
      throw new ReadError("malformed", `A quote opened in row ${row} ${fault}. Inside a cell, write a quote as "".`);
    }
    for (const row of data) grid.add(row);
    [start, size] = [end, WINDOW];
    onProgress?.(end / text.length);
  }
  return grid;
}

export function splitLines(lines: string, delimiter: string): Pick<Papa.ParseResult<string[]>, "data" | "errors"> {
  if (lines === "") return { data: [[""]], errors: [] };
  if (delimiter === "") return { data: lines.split("\n").map((line) => [unquoted(line)]), errors: [] };
  if (delimiter === " ") return { data: lines.split("\n").map(words), errors: [] };
  // Papa Parse sees a quote only at the very start of a cell.
  const tight = lines.includes(`${delimiter} `) ? lines.replace(/(?<=[,;|\t]) +"(?!")/g, '"') : lines;
  return new Papa.Parser({ delimiter, newline: "\n", fastMode: false }).parse(tight, 0, false);
}

function unquoted(line: string): string {
  return line.includes('"') ? line.replace(/^\s*"((?:[^"]|"")*)"\s*$/, "$1").replaceAll('""', '"') : line;
}

function words(line: string): string[] {
  if (!/["[]| [AP]M/i.test(line)) return line.trim().split(/\s+/);
  return Array.from(line.matchAll(WORD), ([word, text, date]) => text?.replaceAll('""', '"') ?? date ?? word);
}
