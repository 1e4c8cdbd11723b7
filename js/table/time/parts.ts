import type { Parsed } from "../columns/parse.js";
import { isNamed, isUnnamed, type NameKind } from "../names.js";
import { clockOf } from "../values/dates.js";
import { dayOf } from "../values/days.js";
import { monthOf } from "../values/months.js";
import { stepsOf } from "./steps.js";

const CLOCK_PARTS: [NameKind, number][] = [
  ["hour", 24],
  ["minute", 59],
  ["second", 61],
];

/** The columns that go with a column of years: its month or quarter, and then its day. */
export function calendarParts(year: Parsed, table: Parsed[]): Parsed[] {
  const next = table[table.indexOf(year) + 1];
  const repeats = year.numbers?.values.some((value, index, values) => value === values[index + 1]);
  const byName = (kind: NameKind) => table.filter(({ name }) => isNamed(name, kind));
  const unnamed = next && repeats && isUnnamed(next.name) ? [next] : [];
  const month = [...byName("month"), ...byName("quarter"), ...unnamed].find((column) => {
    const months = monthsOf(column);
    return months.filter((month) => month >= 1 && month <= 12).length > 0.9 * months.length;
  });
  if (!month) return [];
  const day = byName("day").find((column) => isWholeUpTo(column, 31));
  return day ? [month, day] : [month];
}

/** The columns of hours, minutes and seconds, as far as the table has them. */
export function clockParts(table: Parsed[]): Parsed[] {
  const parts: Parsed[] = [];
  for (const [kind, most] of CLOCK_PARTS) {
    const later = table.slice(table.indexOf(parts.at(-1) as Parsed) + 1);
    const part = later.find((column) => isNamed(column.name, kind) && isWholeUpTo(column, most));
    if (!part || (parts.length > 0 && part !== later[0])) break;
    parts.push(part);
  }
  return parts;
}

function isWholeUpTo({ numbers }: Parsed, limit: number): boolean {
  if (!numbers?.read) return false;
  const { least, most } = stepsOf(numbers.values);
  return least >= 0 && most <= limit && numbers.values.every((value) => !(value % 1));
}

/** Months from 1, written as 3, Mar, M03 or Q1. */
function monthsOf({ name, field, numbers }: Parsed): Float64Array {
  const perPeriod = isNamed(name, "quarter") ? 3 : 1;
  if (numbers) return numbers.values.map((period) => (period % 1 ? Number.NaN : (period - 1) * perPeriod + 1));
  return new Float64Array(field.length).map((_, index) => {
    const text = String(field.cell(index));
    const [, letter, period] = /^([MQ])(\d\d?)$/i.exec(text) ?? [];
    return period ? (+period - 1) * (letter?.toUpperCase() === "Q" ? 3 : 1) + 1 : monthOf(text);
  });
}

export function joinCalendar(years: Float64Array, month: Parsed, day: Parsed | undefined): Float64Array {
  const months = monthsOf(month);
  return years.map((year, index) => dayOf(year, months[index] as number, day ? numberAt(day, index) : 1));
}

export function joinClock(days: Float64Array, [hour, minute, second]: Parsed[]): Float64Array {
  return days.map((day, at) => day + clockOf(numberAt(hour, at), numberAt(minute, at), numberAt(second, at)));
}

function numberAt(column: Parsed | undefined, index: number): number {
  return column ? (column.numbers?.values[index] ?? Number.NaN) : 0;
}
