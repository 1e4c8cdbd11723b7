import type { DateOrder } from "../types.js";
import { monthOf } from "./months.js";

export const DAY = 86_400_000;

/** A two-digit year below this is in the 2000s. */
export const CENTURY_PIVOT = 40;

/** Three numbers whose order the text does not show. */
const UNORDERED = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;

type Parts = [string, string, string, string, string];

/** The ways to write a day or a longer period, which stands for its first day. The first that matches decides. */
const FORMS: [RegExp, (parts: Parts, order: DateOrder) => number][] = [
  [/^(\d{4})([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?$/, ([y, , m, d]) => dayOf(+y, +m, +d)],
  [
    UNORDERED,
    ([a, mark, b, c], order) =>
      order === "mdy" && mark === "." && c.length === 2 ? Number.NaN : inOrder(a, b, c, order),
  ],
  [/^(\d{4})(?:[-/]| ?-?M|-(?=\d$))(\d\d?)$/i, ([y, m]) => dayOf(+y, +m, 1)],
  [/^(\d\d?)[-/](\d{4})$/, ([m, y]) => (+y < 1500 || +y > 2200 ? Number.NaN : dayOf(+y, +m, 1))],
  [/^(\d{4})[-/: ]?[QTK]([1-4])$/i, ([y, q]) => dayOf(+y, 3 * +q - 2, 1)],
  [/^(?:[QT]([1-4])[-/' ]+|Q([1-4])|([1-4])Q ?)(\d{4}|\d\d)$/i, ([a, b, c, y]) => quarterOf(y, a ?? b ?? c)],
  [/^(\d{4})[- ]?[HS]([12])$/, ([y, half]) => dayOf(+y, 6 * +half - 5, 1)],
  [/^(\d{4})-?W(\d\d)(?:-?([1-7]))?$/, ([y, week, day]) => weekOf(+y, +week, +(day ?? 1))],
  [/^(\d{4}) ?[年년] ?(\d\d?) ?[月월](?: ?(\d\d?) ?[日일])?$/, ([y, m, d]) => dayOf(+y, +m, +(d ?? 1))],
  [
    /^(\d\d?)(?:st|nd|rd|th|er)?[-./ ]*(?:de |of )?(\p{L}{3,10})[-./, ]*(?:de )?(\d{4}|\d\d)$/u,
    ([d, m, y]) => dayOf(yearOf(y), monthOf(m), +d),
  ],
  [
    /^(\p{L}{3,10})[-./ ]+(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/u,
    ([m, d, y]) => dayOf(yearOf(y), monthOf(m), +d),
  ],
  [/^(\p{L}{3,10})\.?(?:[-/, ]*(\d{4})|(?:-| ?')(\d\d))$/u, ([m, y, yy]) => dayOf(yearOf(y ?? yy), monthOf(m), 1)],
  [/^(\d{4})[-/ ]?(\p{L}{3,10})(?:[-/ ](\d\d?))?$/u, ([y, m, d]) => dayOf(+y, monthOf(m), +(d ?? 1))],
];

/** Midnight UTC of a written day, or NaN. */
export function parseDay(text: string, order: DateOrder): number {
  const bare = text.replace(WEEKDAY, "");
  for (const [form, read] of FORMS) {
    const match = form.exec(bare);
    if (match) return read(match.slice(1) as Parts, order);
  }
  return Number.NaN;
}

export function isUnordered(text: string): boolean {
  return UNORDERED.test(text.replace(WEEKDAY, ""));
}

/** Midnight UTC, or NaN for a day that the calendar does not have. */
export function dayOf(year: number, month: number, day: number): number {
  if (!(month >= 1 && month <= 12 && day >= 1) || !Number.isInteger(year + month + day)) return Number.NaN;
  // Date.UTC moves the years below 100 to the 1900s; the calendar repeats every 400 years.
  const shifted = Date.UTC(year + 400, month - 1, day);
  return day <= 28 || shifted < Date.UTC(year + 400, month, 1) ? shifted - 146_097 * DAY : Number.NaN;
}

function yearOf(digits: string): number {
  if (digits.length > 2) return +digits;
  return +digits + (+digits < CENTURY_PIVOT ? 2000 : 1900);
}

function inOrder(a: string, b: string, c: string, order: DateOrder): number {
  if (order === "ymd") return a.length === 2 && c.length === 2 ? dayOf(yearOf(a), +b, +c) : Number.NaN;
  return order === "dmy" ? dayOf(yearOf(c), +b, +a) : dayOf(yearOf(c), +a, +b);
}

function quarterOf(year: string, quarter: string): number {
  return dayOf(yearOf(year), 3 * +quarter - 2, 1);
}

/** ISO weeks start on Monday, and the first holds 4 January. */
function weekOf(year: number, week: number, weekday: number): number {
  if (week < 1 || week > 53) return Number.NaN;
  const fourth = dayOf(year, 1, 4);
  return fourth + (7 * (week - 1) + weekday - (new Date(fourth).getUTCDay() || 7)) * DAY;
}
