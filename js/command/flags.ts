// The command line, checked before any file is read.
import { parseArgs } from "node:util";
import type { ReportOptions } from "../report/types.js";
import type { ReadOptions } from "../table/types.js";
import type { Period } from "../types.js";
import { Zone } from "../zone.js";

export interface Flags {
  paths: string[];
  reading: ReadOptions;
  options: ReportOptions;
  /** Whether standard input is read because no file was named. */
  isInputImplied: boolean;
  /** These are as they were written, since only the table can say what they mean. */
  since?: string;
  ignore: [from: string, to: string][];
  json: boolean;
  markdown: boolean;
  all: boolean;
  listColumns: boolean;
  follow: boolean;
  runs: boolean;
  failOnChange: boolean;
  failOnRegression: boolean;
}

/** The words for separators, which are hard to read and to type as they are. */
export const DELIMITERS: Record<string, string> = {
  comma: ",",
  semicolon: ";",
  tab: "\t",
  pipe: "|",
  space: " ",
  colon: ":",
  nothing: "",
};

export const NO_FILE = "name a file, or pipe one in; see shiftpoint --help";

const [SWITCH, VALUE, VALUES] = [{ type: "boolean" }, { type: "string" }, { type: "string", multiple: true }] as const;
const FLAGS = {
  column: VALUES,
  together: SWITCH,
  period: VALUES,
  waveform: SWITCH,
  read: VALUES,
  "list-columns": SWITCH,
  "time-zone": VALUE,
  ignore: VALUES,
  since: VALUE,
  last: VALUE,
  "min-shift": VALUE,
  direction: VALUE,
  sensitivity: VALUE,
  top: VALUE,
  json: SWITCH,
  markdown: SWITCH,
  all: SWITCH,
  follow: SWITCH,
  runs: SWITCH,
  "higher-is-better": VALUES,
  "fail-on-regression": SWITCH,
  "fail-on-change": SWITCH,
  help: { ...SWITCH, short: "h" },
  version: { ...SWITCH, short: "v" },
};

/** The flags that need the whole of a file. */
const NOT_LIVE = [
  "runs",
  "since",
  "last",
  "top",
  "markdown",
  "list-columns",
  "fail-on-regression",
  "higher-is-better",
] as const;

export function parseFlags(args: string[]): Flags | "help" | "version" {
  checkNames(args);
  const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  if (values.help) return "help";
  if (values.version) return "version";
  if (positionals.length === 0 && process.stdin.isTTY) throw new Error(NO_FILE);
  if (values.runs && (positionals.length === 0 || positionals.includes("-")))
    throw new Error("--runs needs a folder, or a file for each run");
  const paths = positionals.length > 0 ? positionals : ["-"];
  if (values.json && values.markdown) throw new Error("--json does not go with --markdown; choose one");
  if (paths.indexOf("-") !== paths.lastIndexOf("-")) throw new Error("standard input can be read only once");
  if (values.follow) {
    if (paths.join() !== "-")
      throw new Error("--follow reads standard input, as in: tail -f FILE | shiftpoint --follow");
    const idle = NOT_LIVE.find((flag) => values[flag] !== undefined);
    if (idle) throw new Error(`--${idle} does not go with --follow, which reports each change as it comes`);
  }
  const clash = (["period", "min-shift", "direction"] as const).find((flag) => values[flag] !== undefined);
  if (values.waveform && clash) throw new Error(`--${clash} does not go with --waveform, which follows a shape`);
  const given = <Text, T>(text: Text | undefined, parse: (text: Text) => T) =>
    text === undefined ? undefined : parse(text);
  return {
    paths,
    isInputImplied: positionals.length === 0,
    reading: Object.fromEntries((values.read ?? []).map(parseGuess)),
    options: {
      columns: values.column,
      together: values.together,
      period: given(values.period, parsePeriods),
      waveform: values.waveform,
      ...given(values["min-shift"], parseShift),
      direction: given(values.direction, parseDirection),
      sensitivity: given(values.sensitivity, (text) => numberIn(text, "sensitivity", "from 0 to 1", (x) => x <= 1)),
      maxChanges: given(values.top, (text) => countIn(text, "top")),
      last: given(values.last, (text) => countIn(text, "last")),
      timeZone: given(values["time-zone"], (name) => new Zone(name).name),
      higherIsBetter: values["higher-is-better"],
    },
    since: values.since,
    ignore: (values.ignore ?? []).map(parseRange),
    markdown: values.markdown ?? false,
    all: values.all ?? false,
    listColumns: values["list-columns"] ?? false,
    failOnRegression: values["fail-on-regression"] ?? false,
    json: values.json ?? false,
    follow: values.follow ?? false,
    runs: values.runs ?? false,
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

export const refusal = (flag: string, allowed: string, text: string) =>
  new Error(`--${flag} must be ${allowed}; found "${text}"`);

/** NaN unless the text is a plain number from 0. `Number` alone takes "" and "0x10". */
export const toNumber = (text: string) => (/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN);

function numberIn(text: string, flag: string, allowed: string, holds: (value: number) => boolean): number {
  if (holds(toNumber(text))) return toNumber(text);
  throw refusal(flag, allowed, text);
}

const countIn = (text: string, flag: string) =>
  numberIn(text, flag, "a whole number from 1", (x) => Number.isSafeInteger(x) && x >= 1);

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
  const allowed = "hour, day, week, month, year, a number of points from 2, or none";
  return texts
    .flatMap((text) => text.split(","))
    .map((text) =>
      /^(hour|day|week|month|year)$/.test(text) ? (text as Period) : numberIn(text, "period", allowed, (x) => x >= 2),
    );
}

/** One date or commit by itself is a range too. */
function parseRange(text: string): [string, string] {
  const [from, to = from, ...more] = text.split("..");
  if (from === "" || to === "" || more.length > 0)
    throw refusal("ignore", "FROM..TO, as in 2024-12-24..2024-12-26", text);
  return [from, to];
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
  if (name === "delimiter")
    return [name, value === "\\t" ? "\t" : Object.hasOwn(DELIMITERS, value) ? DELIMITERS[value] : value];
  return [name, /^(time|seriesKey)$/.test(name) && value.includes(",") ? value.split(",") : value];
}
