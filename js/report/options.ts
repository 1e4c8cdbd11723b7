// Checks the options that only a report has, and fits the rest to each detector. `detect` checks those.
import { describe, typeName } from "../describe.js";
import type { Column, Table } from "../table/types.js";
import { Zone } from "../zone.js";
import type { Source } from "./sources.js";
import type { ReportOptions } from "./types.js";

const isNames = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((name) => typeof name === "string");
const isPlace = (value: unknown) =>
  typeof value === "string" || Number.isFinite(typeName(value) === "Date" ? Number(value) : value);
const isRange = (value: unknown) => Array.isArray(value) && value.length === 2 && value.every(isPlace);

const RULES: Record<string, [allowed: string, accepts: (value: unknown) => boolean]> = {
  columns: ["an array of one or more names", (value) => isNames(value) && value.length > 0],
  together: ["true or false", (value) => typeof value === "boolean"],
  since: ["a valid Date, milliseconds since 1970, or an identifier", isPlace],
  last: ["a whole number from 1", (value) => Number.isSafeInteger(value) && (value as number) >= 1],
  ignore: [
    "an array of [from, to] pairs of times or identifiers",
    (value) => Array.isArray(value) && value.every(isRange),
  ],
  higherIsBetter: ["an array of names", isNames],
  timeZone: ["a string", (value) => typeof value === "string"],
  fitted: ["true or false", (value) => typeof value === "boolean"],
  maxChanges: ["a whole number from 0", (value) => Number.isSafeInteger(value) && (value as number) >= 0],
  onProgress: ["a function", (value) => typeof value === "function"],
  channels: ["left out, since the table gives the channels", () => false],
  time: ["left out, since the table gives the times", () => false],
};

const PER_CHANNEL = ["minShift", "minRelativeShift", "direction", "center", "scale"] as const;

/** How far the log odds of a change move as `sensitivity` goes from 0 to 1, by default and with the other methods. */
const SENSITIVITY_SPAN = { learned: 6, other: 16 };

/** Whether these options give the default's learned odds, which can be added across series. */
export const isLearned = ({ method = "adaptive", waveform }: ReportOptions) => method === "adaptive" && !waveform;

export function checkOptions(table: Table, options: ReportOptions): ReportOptions {
  if (!Array.isArray(table?.columns)) {
    const hint = typeName(table) === "Promise" ? ", which needs an await" : "";
    throw new TypeError(`analyse takes the table that readTable gives; found ${describe(table)}${hint}`);
  }
  if (typeName(options) !== "Object") throw new TypeError(`the options must be an object; found ${describe(options)}`);
  for (const [name, [allowed, accepts]] of Object.entries(RULES)) {
    const value = (options as Record<string, unknown>)[name];
    if (value === undefined || accepts(value)) continue;
    throw new TypeError(`option ${name} must be ${allowed}; found ${describe(value)}`);
  }
  if (options.timeZone !== undefined && new Zone(options.timeZone) && !table.time) {
    throw new RangeError("timeZone needs times, and the table has none");
  }
  return options;
}

/**
 * The sensitivity for each of `count` detectors. It divides the prior odds of a change by their number, so that a
 * quiet table is about as likely to give a finding as one quiet series is: the Bayesian form of Bonferroni's rule.
 */
export function allowFor(count: number, options: ReportOptions): number {
  const { sensitivity = 0.5 } = options;
  const span = SENSITIVITY_SPAN[isLearned(options) ? "learned" : "other"];
  const isValid = typeof sensitivity === "number" && sensitivity >= 0 && sensitivity <= 1;
  return isValid ? Math.max(0, sensitivity - Math.log(count) / span) : sensitivity;
}

/** Turns each list with a value for every column into one with a value for every channel of `source`. */
export function optionsFor({ channels }: Source, columns: Column[], options: ReportOptions): ReportOptions {
  const lists = PER_CHANNEL.flatMap((option) => {
    const list = options[option] as ArrayLike<unknown>;
    if ((!Array.isArray(list) && !ArrayBuffer.isView(list)) || list.length === 1) return [];
    if (list.length !== columns.length) {
      throw new RangeError(
        `option ${option} must have one value for each of ${columns.length} columns; found ${list.length}`,
      );
    }
    return [[option, channels.map(({ column }) => list[columns.findIndex(({ name }) => name === column)])]];
  });
  return { ...options, ...Object.fromEntries(lists) };
}

/** Whether a level's move keeps to the limits that the `options` set on a change. */
export function meetsLimits(from: number, to: number, channel: number, options: ReportOptions): boolean {
  const own = <T>(option: T | ArrayLike<T>) =>
    (typeof option === "object" ? ((option as T[])[channel] ?? (option as T[])[0]) : option) as T;
  const { minShift = 0, minRelativeShift = 0, direction = "both" } = options;
  const least = Math.max(own<number>(minShift), own<number>(minRelativeShift) * Math.abs(from));
  return Math.abs(to - from) >= least && own<string>(direction) !== (to > from ? "down" : "up");
}
