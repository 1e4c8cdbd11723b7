// Counting separators takes a small part of the time and none of the memory that splitting at them does.
import { checkCells, MAX_CELLS } from "../errors.js";

const [QUOTE, BACKSLASH, NEWLINE, SPACE] = [34, 92, 10, 32];

/** Throws if the `text` is sure to have too many cells. In JSON only commas end a value, and quotes may be escaped. */
export function checkCellsIn(text: string, separator: string, isJson = false): void {
  if (text.length <= MAX_CELLS || separator.length > 1) return;
  const mark = separator.charCodeAt(0);
  let [cells, isQuoted, previous] = [0, false, NEWLINE];
  for (let at = 0; at < text.length && cells <= MAX_CELLS; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) isQuoted = !isQuoted;
    else if (isQuoted) at += Number(isJson && code === BACKSLASH);
    else if (code === mark || (code === NEWLINE && !isJson)) cells += Number(mark !== SPACE || previous > SPACE);
    previous = code;
  }
  checkCells(cells);
}
