// Checks the names and types of options. Their ranges, and which method uses which, are checked in Rust.
import { describe, tooMany, typeName } from "./describe.js";
import { limits } from "./limits.js";
import type { Channel, DetectOptions, Period } from "./types.js";
import { Zone } from "./zone.js";

const METHODS = ["adaptive", "paper", "fixed", "bocpd"] as const;
const BIRTHS = ["always", "sampled"] as const;
const CHANNEL_TYPES = ["real", "count", "binary", "category"] as const;
const DIRECTIONS = ["both", "up", "down"] as const;

/** Returns the value to use, or throws. */
type Rule<T> = (value: unknown, name: string) => T;
type Checked<Rules> = { [Name in keyof Rules]?: Rules[Name] extends Rule<infer T> ? T : never };

function refusal(name: string, allowed: string, value: unknown, rightType = false): Error {
  return new (rightType ? RangeError : TypeError)(`${name} must be ${allowed}; found ${describe(value)}`);
}

const finite: Rule<number> = (value, name) => {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  throw refusal(name, "a finite number", value, typeof value === "number");
};

export const whole: Rule<number> = (value, name) => {
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0) return value;
  throw refusal(name, "a whole number from 0 to 2^53 - 1", value, typeof value === "number");
};

export function oneOf<const T extends string>(choices: readonly T[]): Rule<T> {
  return (value, name) => {
    const choice = choices.find((known) => known === value);
    if (choice) return choice;
    throw refusal(name, `one of "${choices.join('", "')}"`, value, typeof value === "string");
  };
}

const text: Rule<string> = (value, name) => {
  if (typeof value === "string") return value;
  throw refusal(name, "a string", value);
};

function listOf<T>(length: number, name: string, item: (position: number, name: string) => T): T[] {
  if (length > limits().channels) throw tooMany(`channels in ${name}`, length, limits().channels);
  return Array.from({ length }, (_, position) => item(position, `${name}[${position}]`));
}

/** One value, or a list of them. */
function oneOrMore<T>(rule: Rule<T>): Rule<T[]> {
  return (value, name) => {
    if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return [rule(value, name)];
    const list = value as ArrayLike<unknown>;
    return listOf(list.length, name, (position, itemName) => rule(list[position], itemName));
  };
}

/** For a field that is checked later, beside the values. */
export const unchecked: Rule<unknown> = (value) => value;

const flag: Rule<boolean> = (value, name) => {
  if (typeof value === "boolean") return value;
  throw refusal(name, "true or false", value);
};

const period: Rule<Period> = (value, name) => {
  if (typeof value === "number") return finite(value, name);
  if (value === "hour" || value === "day" || value === "week" || value === "month" || value === "year") return value;
  throw refusal(name, 'a number of points, "hour", "day", "week", "month" or "year"', value, typeof value === "string");
};

const periods: Rule<Period[] | "auto"> = (value, name) => {
  if (value === "auto") return value;
  return value === false ? [] : oneOrMore(period)(value, name);
};

const waveform: Rule<boolean | number> = (value, name) => {
  if (typeof value === "boolean") return value;
  if (typeof value === "number") return whole(value, name);
  throw refusal(name, "true, false or a window in points", value);
};

const channels: Rule<Channel[]> = (value, name) => {
  if (typeof value === "number") return listOf(whole(value, name), name, () => ({ type: "real" }));
  if (!Array.isArray(value)) throw refusal(name, "a number or an array of channel types", value);
  const type = oneOf(CHANNEL_TYPES);
  return listOf(value.length, name, (position, itemName) => {
    const item: unknown = value[position];
    if (typeName(item) !== "Object") return { type: type(item, itemName) };
    const channel = checkFields(item, { name: text, type }, `${itemName}.`);
    return { ...channel, type: type(channel.type, `${itemName}.type`) };
  });
};

/** Checks each field of `object` by its rule. `undefined` is the same as leaving a field out. */
export function checkFields<Rules extends Record<string, Rule<unknown>>>(
  object: unknown,
  rules: Rules,
  prefix = "option ",
): Checked<Rules> {
  if (typeName(object) !== "Object") throw refusal("the options", "an object", object);
  const fields = object as Record<string, unknown>;
  const names = Object.keys(rules);
  const unknown = Object.keys(fields).find((name) => !names.includes(name));
  if (unknown !== undefined) throw new TypeError(`unknown ${prefix}${unknown}; expected one of ${names.join(", ")}`);
  const checked: Record<string, unknown> = {};
  for (const [name, rule] of Object.entries(rules)) {
    const value = fields[name];
    if (value !== undefined) checked[name] = rule(value, prefix + name);
  }
  return checked as Checked<Rules>;
}

/** The options as the crate takes them, the channels with their names, and the times as they were given. */
export function checkOptions(options: unknown = {}): {
  settings: object;
  channels?: Channel[];
  time?: unknown;
  zone?: Zone;
} {
  const perChannel = oneOrMore(finite);
  const { time, timeZone, ...checked } = checkFields(options, {
    method: oneOf(METHODS),
    sensitivity: finite,
    channels,
    lambda: finite,
    alpha: finite,
    classes: whole,
    birth: oneOf(BIRTHS),
    seed: whole,
    meanRate: finite,
    varianceRate: finite,
    rateDecay: finite,
    center: perChannel,
    scale: perChannel,
    maxRuns: whole,
    maxClasses: whole,
    period: periods,
    timeZone: text,
    minShift: perChannel,
    minRelativeShift: perChannel,
    direction: oneOrMore(oneOf(DIRECTIONS)),
    minLength: whole,
    waveform,
    maxChanges: whole,
    fitted: flag,
    time: unchecked,
  } satisfies Record<keyof DetectOptions, Rule<unknown>>);
  // The crate searches when it has no list. A method that cannot search is given one, so that it refuses the option.
  const searching = (checked.method ?? "adaptive") === "adaptive" ? undefined : [];
  const { method = "adaptive", birth, direction, period, waveform: window } = checked;
  if (timeZone !== undefined && method !== "adaptive") {
    throw new TypeError(`option timeZone is not used by method "${method}"; it is for adaptive`);
  }
  const settings = toSnakeCase({
    ...checked,
    method: variant(method),
    birth: birth && variant(birth),
    channels: checked.channels?.map(({ type }) => type),
    direction: direction?.map(variant),
    period:
      period === "auto" ? searching : period?.map((one) => (typeof one === "number" ? { Points: one } : variant(one))),
    waveform: typeof window === "number" ? { Window: window } : window ? "Auto" : undefined,
  });
  return { settings, channels: checked.channels, time, zone: timeZone === undefined ? undefined : new Zone(timeZone) };
}

/** A choice, as serde names it in the crate. */
function variant(choice: string): string {
  return choice.charAt(0).toUpperCase() + choice.slice(1);
}

function toSnakeCase(fields: object): object {
  const rename = (name: string) => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [rename(name), value]));
}
