// Checks the names and types of options. Their ranges, and which method uses which, are checked in Rust.
import { describe, tooMany, typeName } from "./describe.js";
import { limits } from "./limits.js";
import type { Channel, Options } from "./types.js";

// The crate takes each choice as its position in these lists.
const METHODS = ["adaptive", "paper", "fixed", "bocpd"] as const;
const BIRTHS = ["always", "sampled"] as const;
const CHANNEL_TYPES = ["real", "count", "binary", "category"] as const;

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

const perChannel: Rule<number[]> = (value, name) => {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return [finite(value, name)];
  const list = value as ArrayLike<unknown>;
  return listOf(list.length, name, (position, itemName) => finite(list[position], itemName));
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

/** The options as the crate takes them, and the channels with their names. */
export function checkOptions(options: unknown = {}): { settings: object; channels: Channel[] | undefined } {
  const checked = checkFields(options, {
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
  } satisfies Record<keyof Options, Rule<unknown>>);
  const settings = {
    ...checked,
    method: checked.method && METHODS.indexOf(checked.method),
    birth: checked.birth && BIRTHS.indexOf(checked.birth),
    channels: checked.channels?.map(({ type }) => CHANNEL_TYPES.indexOf(type)),
  };
  return { settings, channels: checked.channels };
}
