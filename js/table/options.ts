import { ReadError } from "./errors.js";
import { listed, quoted } from "./report.js";
import type { Guesses, ReadOptions } from "./types.js";

interface Rule {
  allowed: string;
  accepts(value: unknown): boolean;
}

const isText = (value: unknown) => typeof value === "string";
const isTexts = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText);

function oneOf(...values: string[]): Rule {
  return { allowed: `one of ${listed(values)}`, accepts: (value) => values.includes(value as string) };
}

const TEXT: Rule = { allowed: "a string", accepts: isText };
const TYPE = oneOf("real", "count", "binary", "category");
const COLUMNS: Rule = {
  allowed: "a column's name, an array of names, or null",
  accepts: (value) => value === null || isText(value) || (isTexts(value) && value.length > 0),
};

const RULES: Record<keyof ReadOptions, Rule> = {
  name: TEXT,
  onProgress: { allowed: "a function", accepts: (value) => typeof value === "function" },
  format: oneOf("delimited", "json", "jsonl", "log", "xlsx"),
  encoding: TEXT,
  sheet: TEXT,
  delimiter: {
    allowed: "a string with no quote or line end",
    accepts: (value) => isText(value) && !/["\r\n\ufeff]/.test(value),
  },
  headerRow: {
    allowed: "a whole number from 1, or null",
    accepts: (value) => value === null || (Number.isInteger(value) && (value as number) >= 1),
  },
  transposed: { allowed: "true or false", accepts: (value) => typeof value === "boolean" },
  decimal: oneOf(".", ","),
  missing: { allowed: "an array of strings", accepts: isTexts },
  time: COLUMNS,
  dateOrder: oneOf("dmy", "mdy", "ymd"),
  timeUnit: oneOf("year", "yyyymmdd", "serial", "s", "ms", "us", "ns"),
  seriesKey: COLUMNS,
  series: { allowed: "a string or null", accepts: (value) => value === null || isText(value) },
  types: {
    allowed: `an object that maps column names to ${TYPE.allowed}`,
    accepts: (value) => isRecord(value) && Object.values(value).every(TYPE.accepts),
  },
};

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function checkOptions(options: unknown): void {
  if (!isRecord(options)) throw new TypeError(`The options must be an object, found ${shown(options)}.`);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) {
      throw new TypeError(`Unknown option ${quoted(name)}. The options are ${Object.keys(RULES).join(", ")}.`);
    }
    const rule = RULES[name as keyof ReadOptions];
    if (value !== undefined && !rule.accepts(value)) {
      throw new TypeError(`The option ${name} must be ${rule.allowed}, found ${shown(value)}.`);
    }
  }
}

export function shown(value: unknown): string {
  if (isText(value)) return quoted(value);
  if (Array.isArray(value)) return "an array";
  return isRecord(value) ? `an object of ${listed(Object.values(value).map(shownBriefly))}` : String(value);
}

function shownBriefly(value: unknown): string {
  return isText(value) ? value : typeof value;
}

/** The item that an option names, or an error that lists the names there are. */
export function named<Item extends { name: string; formerName?: string }>(
  items: readonly Item[],
  name: string,
  option: keyof Guesses,
) {
  const item = items.find((item) => item.name === name) ?? items.find((item) => item.formerName === name);
  if (item) return item;
  const names = items.map((item) => item.name);
  const message = `The option ${option} names ${quoted(name)}, but the file has ${listed(names) || "no such thing"}.`;
  throw new ReadError("bad-option", message, option, names);
}

/** Several columns are named by an array, and one by its name alone. */
export function asOption(columns: readonly { name: string }[]): string | string[] {
  const names = columns.map((column) => column.name);
  return names.length === 1 ? names.join() : names;
}
