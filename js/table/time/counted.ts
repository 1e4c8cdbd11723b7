import type { Parsed } from "../columns/parse.js";
import { isNamed, isUnnamed } from "../names.js";
import { quoted, type Report } from "../report.js";
import type { TimeUnit } from "../types.js";
import { clockOf } from "../values/dates.js";
import { DAY, dayOf } from "../values/days.js";
import { isRegular, stepsOf } from "./steps.js";
import type { Reading } from "./written.js";

const SERIAL_OF_1970 = 25_569;
const LATEST = 8.64e15;

const UNITS: Record<TimeUnit, { words: string; toTime(value: number): number }> = {
  year: { words: "years", toTime: fromYear },
  yyyymmdd: { words: "dates written without separators", toTime: fromDigits },
  serial: { words: "a spreadsheet's day numbers", toTime: fromSerial },
  s: { words: "seconds since 1970", toTime: (value) => Math.round(value * 1e6) / 1000 },
  ms: { words: "milliseconds since 1970", toTime: (value) => value },
  us: { words: "microseconds since 1970", toTime: (value) => value / 1e3 },
  ns: { words: "nanoseconds since 1970", toTime: (value) => Math.round(value / 1e3) / 1e3 },
};

/** A unit in which a column's numbers are times. It is sure if the column's name agrees. */
export interface UnitGuess {
  unit: TimeUnit;
  isSure: boolean;
}

/** Numbers pass for times if their name says so, or if they lead the table and move as a clock does. */
export function guessUnit({ name, field, numbers }: Parsed, isFirst: boolean): UnitGuess | undefined {
  if (field.isMeasured || !numbers?.read || isNamed(name, "id") || (numbers.units.size > 0 && !isNamed(name, "year")))
    return undefined;
  const isDate = isNamed(name, "date");
  const isTime = isDate || isNamed(name, "stamp", "year");
  const { values } = numbers;
  const steps = stepsOf(values);
  const within = (low: number, high: number) => steps.least >= low && steps.most <= high;
  const isEveryYear = within(1500, 2100) && steps.present > 4 && steps.most - steps.least === steps.present - 1;
  const isOrdered = steps.orderliness > 0.9;
  // A count of bytes may climb through the same numbers.
  const isStamps =
    isOrdered &&
    steps.present > 2 &&
    [steps.least, steps.most].every(isEpoch) &&
    epochUnit(steps.least) === epochUnit(steps.most) &&
    !isNamed(name, "amount");
  if (!isTime && !isFirst && !isEveryYear && !isStamps && !(isUnnamed(name) && steps.least > 9e8)) return undefined;

  const ticks = isOrdered && steps.present > 2 && isRegular(values, steps);
  const isAnonymous = isUnnamed(name) || isNamed(name, "index", "axis");
  const guess = (unit: TimeUnit, isSure: boolean, isLikely: boolean) =>
    isSure || isLikely ? { unit, isSure } : undefined;

  if (within(1800, 2100) && isTime && values.every(isYearDotMonth)) return guess("yyyymmdd", false, true);
  if (isNamed(name, "year")) return guess("year", within(100, 2500), false);
  if (within(1500, 2100)) {
    const isYearly = ticks && Number.isInteger(steps.smallest) && steps.smallest <= 10;
    return guess("year", isDate || (isTime && isYearly), isYearly || (isTime && isOrdered));
  }
  if (within(180001, 21001231235959) && values.every((value) => Number.isNaN(value) || fromDigits(value) < 4.2e12)) {
    return guess("yyyymmdd", isTime, isOrdered && (steps.least > 1e7 || ticks));
  }
  if (within(3000, 80_000)) {
    const isDaily = (ticks && isAnonymous && steps.smallest <= 31) || (isTime && isOrdered && steps.smallest <= 31);
    return guess("serial", isDate, isDaily && within(32_874, 55_000));
  }
  const size = Math.max(steps.most, -steps.least);
  const unit = epochUnit(size);
  const isRecent = UNITS[unit].toTime(steps.least) > 9e11 && UNITS[unit].toTime(size) < 2.2e12;
  const isPlausible = UNITS[unit].toTime(size) > 1e11 && UNITS[unit].toTime(size) < 4.2e12;
  const isElapsed = !isDate && steps.least >= 0 && steps.least < size / 100;
  return guess(
    unit,
    (isTime && isPlausible && !isElapsed) || (isStamps && /times?\b/i.test(name)),
    isStamps || (isRecent && isOrdered && (ticks || (isAnonymous && (isFirst || isTime)))),
  );
}

/** The unit that puts a count since 1970 in the coming three centuries at the latest. */
export function epochUnit(size: number): TimeUnit {
  return (["s", "ms", "us"] as const).find((unit) => UNITS[unit].toTime(size) < 1e13) ?? "ns";
}

export const fromEpoch = (count: number) => UNITS[epochUnit(count)].toTime(count);

/** Whether a number could count the seconds, or thousandths of them, from 1970 to a time between 2001 and 2039. */
export const isEpoch = (count: number) => fromEpoch(count) >= 1e12 && fromEpoch(count) < 2.2e12;

export function readCounted(name: string, numbers: Float64Array, { unit, isSure }: UnitGuess, report: Report): Reading {
  const { words, toTime } = UNITS[unit];
  const values = numbers.map((value) => {
    const time = toTime(value);
    return Math.abs(time) <= LATEST ? time : Number.NaN;
  });
  return {
    values,
    hasDay: true,
    hasClock: values.some((time) => Math.abs(time % DAY) > 0),
    isWallClock: unit === "year" || unit === "yyyymmdd" || unit === "serial",
    explain() {
      report.guesses.timeUnit = unit;
      report.choices.timeUnit = Object.keys(UNITS) as TimeUnit[];
      const message = `Read the numbers in ${quoted(name)} as ${words}.`;
      if (isSure) report.note(message);
      else report.doubt(report.options.time === undefined ? "time" : "timeUnit", message);
    },
  };
}

/** Whether a column gives each row's time again: as a count since 1970, or as a decimal year such as 2021.54. */
export function restatesTime({ numbers }: Parsed, times: Float64Array): boolean {
  const timeOf = (value: number) =>
    value > 1500 && value < 2200 ? fromYear(value) : isEpoch(value) ? fromEpoch(value) : Number.POSITIVE_INFINITY;
  const isNear = (value: number, row: number) =>
    !(Math.abs(timeOf(value) - (times[row] as number)) > 32 * DAY) && timeOf(value) < LATEST;
  return !!numbers?.read && numbers.values.every((value, row) => Number.isNaN(value) || isNear(value, row));
}

function fromYear(value: number): number {
  const start = dayOf(Math.floor(value), 1, 1);
  return start + Math.round((value - Math.floor(value)) * (dayOf(Math.floor(value) + 1, 1, 1) - start));
}

function isYearDotMonth(value: number): boolean {
  return Number.isNaN(value) || /\.(0[1-9]|1[12]?)$/.test(String(value));
}

/** 2024.01, 202401, 20240131, and on to 20240131235959. */
function fromDigits(value: number): number {
  const digits = value < 10_000 ? value.toFixed(2).replace(".", "") : String(value);
  const parts = /^(1[89]\d\d|2[01]\d\d)(\d\d)(\d\d)?(\d\d)?(\d\d)?(\d\d)?$/.exec(digits);
  if (!parts) return Number.NaN;
  const [, year = 0, month = 0, day = 1, hour = 0, minute = 0, second = 0] = parts;
  return dayOf(+year, +month, +day) + clockOf(+hour, +minute, +second);
}

/** A day's fraction is written to too few digits to be exact, so it is rounded to a tenth of a second. */
function fromSerial(value: number): number {
  return Math.round(((value - SERIAL_OF_1970) * DAY) / 100) * 100;
}
