// The command line, checked before any file is read.
import { parseArgs } from "node:util";
import type { ReportOptions } from "../report/types.js";
import { LENGTHS } from "../report/words/times.js";
import type { ReadOptions } from "../table/types.js";
import type { Period } from "../types.js";

export interface Flags {
  paths: string[];
  reading: ReadOptions;
  options: ReportOptions;
  /** The time to report from, given that of a file's last row. */
  since?: (last: number) => number;
  json: boolean;
  follow: boolean;
  failOnChange: boolean;
}

const [SWITCH, VALUE, VALUES] = [{ type: "boolean" }, { type: "string" }, { type: "string", multiple: true }] as const;
const FLAGS = {
  column: VALUES,
  together: SWITCH,
  period: VALUES,
  waveform: SWITCH,
  read: VALUES,
  since: VALUE,
  "min-shift": VALUE,
  direction: VALUE,
  sensitivity: VALUE,
  top: VALUE,
  json: SWITCH,
  follow: SWITCH,
  "fail-on-change": SWITCH,
  help: { ...SWITCH, short: "h" },
  version: { ...SWITCH, short: "v" },
};

const { second: s, minute: m, hour: h, day: d, week: w, year: y } = LENGTHS;
const SPANS: Record<string, number> = { s, m, h, d, w, y };
const ISO_DATE = /^(\d{4}(?:-\d\d){0,2})(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;

export function parseFlags(args: string[]): Flags | "help" | "version" {
  checkNames(args);
  const { values, positionals: paths } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  if (values.help) return "help";
  if (values.version) return "version";
  if (paths.length === 0) throw new Error("name a file, or - for standard input; see shiftpoint --help");
  if (paths.indexOf("-") !== paths.lastIndexOf("-")) throw new Error("standard input can be read only once");
  if (values.follow) {
    if (paths.join() !== "-")
      throw new Error("--follow reads standard input, as in: tail -f FILE | shiftpoint - --follow");
    const idle = (["since", "top"] as const).find((flag) => values[flag] !== undefined);
    if (idle) throw new Error(`--${idle} does not go with --follow, which reports each change as it comes`);
  }
  const clash = (["period", "min-shift", "direction"] as const).find((flag) => values[flag] !== undefined);
  if (values.waveform && clash) throw new Error(`--${clash} does not go with --waveform, which follows a shape`);
  const given = <Text, T>(text: Text | undefined, parse: (text: Text) => T) =>
    text === undefined ? undefined : parse(text);
  return {
    paths,
    reading: Object.fromEntries((values.read ?? []).map(parseGuess)),
    options: {
      columns: values.column,
      together: values.together,
      period: given(values.period, parsePeriods),
      waveform: values.waveform,
      ...given(values["min-shift"], parseShift),
      direction: given(values.direction, parseDirection),
      sensitivity: given(values.sensitivity, (text) => numberIn(text, "sensitivity", "from 0 to 1", (x) => x <= 1)),
      maxChanges: given(values.top, (text) =>
        numberIn(text, "top", "a whole number from 1", (x) => Number.isSafeInteger(x) && x >= 1),
      ),
    },
    since: given(values.since, parseSince),
    json: values.json ?? false,
    follow: values.follow ?? false,
    failOnChange: values["fail-on-change"] ?? false,
  };
}

/** Node's own messages for these run to several lines. */
function checkNames(args: string[]): void {
  for (const token of parseArgs({ args, options: FLAGS, strict: false, tokens: true }).tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(FLAGS, name)) throw new Error(`unknown flag ${rawName}; see shiftpoint --help`);
    if (FLAGS[name as keyof typeof FLAGS].type === "boolean") {
      if (value !== undefined) throw new Error(`${rawName} takes no value`);
    } else if (value === undefined || (!inlineValue && /^-./.test(value))) {
      throw new Error(
        `${rawName} needs a value${value ? `, and ${value} looks like a flag` : ""}; see shiftpoint --help`,
      );
    }
  }
}

const refusal = (flag: string, allowed: string, text: string) =>
  new Error(`--${flag} must be ${allowed}; found "${text}"`);

/** NaN unless the text is a plain number from 0. `Number` alone takes "" and "0x10". */
const toNumber = (text: string) => (/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN);

function numberIn(text: string, flag: string, allowed: string, holds: (value: number) => boolean): number {
  if (holds(toNumber(text))) return toNumber(text);
  throw refusal(flag, allowed, text);
}

function parseShift(text: string): ReportOptions {
  const amount = toNumber(text.replace(/%$/, ""));
  if (!Number.isFinite(amount)) throw refusal("min-shift", "a share such as 5%, or an amount such as 12", text);
  return text.endsWith("%") ? { minRelativeShift: amount / 100 } : { minShift: amount };
}

function parseDirection(text: string): "up" | "down" | "both" {
  if (text === "up" || text === "down" || text === "both") return text;
  throw refusal("direction", "up, down or both", text);
}

function parsePeriods(texts: string[]): ReportOptions["period"] {
  if (texts.join() === "none") return false;
  if (texts.join() === "auto") return "auto";
  const allowed = "hour, day, week, year, a number of points from 2, or none";
  return texts
    .flatMap((text) => text.split(","))
    .map((text) =>
      /^(hour|day|week|year)$/.test(text) ? (text as Period) : numberIn(text, "period", allowed, (x) => x >= 2),
    );
}

function parseSince(text: string): (last: number) => number {
  const span = toNumber(text.slice(0, -1)) * SPANS[text.slice(-1)];
  if (Number.isFinite(span)) return (last) => last - span;
  const [, date = "", clock = "00:00", zone = "Z"] = ISO_DATE.exec(text) ?? [];
  const time = Date.parse(`${date}T${clock}${zone}`);
  // Date.parse takes 30 February for 1 March.
  if (date && Number.isFinite(time) && new Date(date).toISOString().startsWith(date)) return () => time;
  throw refusal("since", "a length of time such as 7d or 12h, or a date such as 2024-03-01", text);
}

/** An option of `readTable`, which checks it. */
function parseGuess(text: string): [string, unknown] {
  const [, name, value = ""] = /^(\w+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw refusal("read", "a name and a value, such as dateOrder=dmy", text);
  if (value === "none") return [name, null];
  if (name === "headerRow") return [name, Number(value)];
  if (name === "transposed") return [name, { true: true, false: false }[value] ?? value];
  if (name === "missing") return [name, value.split(",")];
  if (name === "types") return [name, Object.fromEntries(value.split(",").map((pair) => pair.split(/:(?=\w+$)/)))];
  if (name === "delimiter") return [name, value === "\\t" ? "\t" : value];
  return [name, /^(time|seriesKey)$/.test(name) && value.includes(",") ? value.split(",") : value];
}
