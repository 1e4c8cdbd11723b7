import { checkShape } from "../../errors.js";
import type { Cell, Grid } from "../../grid.js";
import type { Zip } from "../packed/zip.js";
import { formatted, type Meaning } from "./formats.js";
import { type Attributes, unreadable, type Visitor, visit } from "./xml.js";

/** What the sheets of a workbook share. */
export interface Shared {
  strings: string[];
  styles: Meaning[];
  isFrom1904: boolean;
}

/** Joins the runs of a rich text, without the phonetic guide that Japanese ones carry. */
class RichText implements Visitor {
  private text = "";
  private isPhonetic = false;

  open(element: string): void {
    if (element === "rPh") this.isPhonetic = true;
  }

  close(element: string, text: string): void {
    if (element === "rPh") this.isPhonetic = false;
    else if (element === "t" && !this.isPhonetic) this.text += text;
  }

  take(): string {
    const text = unescaped(this.text);
    this.text = "";
    return text;
  }
}

/** XML cannot hold a control character, so a workbook writes one as `_x000D_`. */
function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16))).trim();
}

export function readStrings(zip: Zip, part: string): string[] {
  const strings: string[] = [];
  const rich = new RichText();
  visit(zip, part, {
    open: (element) => rich.open(element),
    close: (element, text) => (element === "si" ? strings.push(rich.take()) : rich.close(element, text)),
  });
  return strings;
}

/** A sheet's cells, from A1 to the last row and column that hold anything. */
export function readCells(zip: Zip, part: string, shared: Shared): Grid {
  const rows: Cell[][] = [];
  const rich = new RichText();
  let [row, column, width, stored] = [-1, -1, 0, ""];
  let cell: Attributes = {};
  visit(zip, part, {
    // A row or cell that does not give its place follows the one before.
    open(element, attributes) {
      if (element === "c") {
        [cell, stored] = [attributes(), ""];
        column = cell.r ? columnOf(cell.r) : column + 1;
      } else if (element === "row") [row, column] = [Number(attributes().r ?? row + 2) - 1, -1];
      else if (element === "mergeCell") fillDown(rows, attributes().ref ?? "");
      else rich.open(element);
    },
    close(element, text) {
      if (element === "v") stored = text.trim();
      if (element !== "c") return rich.close(element, text);
      const value = cell.t === "inlineStr" ? rich.take() || stored : storedValue(stored, cell, shared);
      if (value === "") return;
      if (!(Number.isInteger(row) && row >= 0 && column >= 0)) throw unreadable(`${part} has a cell with no place`);
      width = Math.max(width, column + 1);
      checkShape(Math.max(rows.length, row + 1), width);
      rows[row] ??= [];
      (rows[row] as Cell[])[column] = value;
    },
  });
  return { length: rows.length, width: () => width, cell: (row, column) => rows[row]?.[column] ?? "" };
}

/** A date or a label that is merged over several rows holds for each. A number would then count several times. */
function fillDown(rows: Cell[][], range: string): void {
  const [first = 0, last = 0] = (range.match(/\d+/g) ?? []).map((row) => Number(row) - 1);
  const column = columnOf(range);
  const value = rows[first]?.[column];
  for (let row = first + 1; typeof value === "string" && row <= Math.min(last, rows.length - 1); row++) {
    if (rows[row]) rows[row][column] ??= value;
  }
}

/** From 0 for A1. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

function storedValue(stored: string, { t: type = "n", s: style = "0" }: Attributes, shared: Shared): Cell {
  if (stored === "" || type === "e") return "";
  if (type === "s") return shared.strings[Number(stored)] ?? "";
  if (type === "b") return String(stored === "1" || stored === "true");
  // A formula's text and an ISO date are read as they would be in a text file.
  const number = type === "n" ? Number(stored) : Number.NaN;
  return Number.isFinite(number)
    ? formatted(number, shared.styles[Number(style)] ?? "number", shared.isFrom1904)
    : unescaped(stored);
}
