// A workbook stores dates, times and percentages as plain numbers, and only a cell's number format tells them apart.

import type { Cell } from "../../grid.js";
import { DAY } from "../../values/days.js";
import { multiplied, withUnit } from "../../values/numbers.js";
import type { Zip } from "../packed/zip.js";
import { elementsOf } from "./xml.js";

export type Meaning = "number" | "percent" | "date" | "clock" | "duration";

/** The formats that a workbook uses without defining them (ECMA-376, 18.8.30), with the East Asian and Thai ones. */
// biome-ignore format: a table
const BUILT_IN: [first: number, last: number, Meaning][] = [
  [9, 10, "percent"], [14, 17, "date"], [18, 21, "clock"], [22, 22, "date"], [27, 31, "date"], [32, 35, "clock"],
  [36, 36, "date"], [45, 45, "clock"], [46, 46, "duration"], [47, 47, "clock"], [50, 58, "date"], [67, 68, "percent"],
  [71, 74, "date"], [75, 76, "clock"], [77, 77, "date"], [78, 78, "clock"], [79, 79, "duration"], [80, 80, "clock"],
  [81, 81, "date"],
];

/** Quoted and escaped text, padding, and colours, conditions and locales in brackets. */
const LITERAL = /"[^"]*"|[\\_*].|\[[^\]]*\]/g;

/** A time of day that holds this many days or more has a date too. */
const LONGEST_DURATION = 366;

/** What each cell style, by its index, makes of a number. */
export function readStyles(zip: Zip, part: string): Meaning[] {
  const defined = new Map<number, Meaning>();
  const styles: Meaning[] = [];
  let list = "";
  for (const [element, { numFmtId, formatCode = "" }] of elementsOf(zip, part)) {
    const id = Number(numFmtId);
    if (/^(numFmts|cellStyleXfs|cellXfs|dxfs)$/.test(element)) list = element;
    else if (element === "numFmt" && list === "numFmts") defined.set(id, meaningOf(formatCode));
    else if (element === "xf" && list === "cellXfs") {
      styles.push(defined.get(id) ?? BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? "number");
    }
  }
  return styles;
}

/** The first section of a format is for positive numbers, as dates are. */
function meaningOf(code: string): Meaning {
  if (/\[(h+|m+|s+)\]/i.test(code)) return "duration";
  const symbols = code
    .replace(LITERAL, "")
    .replace(/;.*/s, "")
    .replace(/s[.,]0+/i, "s");
  if (/[0#?]|general|standard/i.test(symbols)) return symbols.includes("%") ? "percent" : "number";
  if (/[yd]/i.test(symbols)) return "date";
  if (/[hs]/i.test(symbols)) return "clock";
  return /m/i.test(symbols) ? "date" : "number";
}

/** A stored number as it would stand in a text file. */
export function formatted(value: number, meaning: Meaning, isFrom1904: boolean): Cell {
  if (meaning === "number") return value;
  if (meaning === "percent") return withUnit(multiplied(value, 100), "%");
  const isSpan = meaning === "clock" ? value < LONGEST_DURATION : value >= 0 && value < 1;
  if (meaning === "duration" || isSpan) return clockText(Math.round(value * DAY));
  // The 1900 calendar counts a 29 February 1900, which never was.
  const dayZero = isFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, value >= 1 && value < 60 ? 31 : 30);
  const text: string | null = new Date(dayZero + Math.round(value * DAY)).toJSON();
  return text?.replace(/(T00:00:00)?\.000Z$|Z$/, "") ?? "#VALUE!";
}

/** Such as 09:30:00 or 36:00:00.250. */
function clockText(ms: number): string {
  const hours = String(Math.floor(Math.abs(ms) / 3_600_000)).padStart(2, "0");
  const rest = new Date(Math.abs(ms) % DAY).toJSON()?.slice(13, -1).replace(".000", "");
  return `${ms < 0 ? "-" : ""}${hours}${rest}`;
}
