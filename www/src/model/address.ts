// An example and its settings as the fragment of an address, such as "#jobs?sensitivity=0.7&direction=down".
import { EXAMPLES, FIRST_EXAMPLE, settingsOf } from "./examples.ts";
import { METHODS, MODES, type Settings, TUNING, TUNING_NAMES } from "./settings.ts";

/** Gives `undefined` for text that it cannot read. The package checks ranges. */
type Reader = (text: string) => unknown;

const number: Reader = (text) => (text.trim() && Number.isFinite(Number(text)) ? Number(text) : undefined);
const yes: Reader = (text) => text === "true" || undefined;
const oneOf = (choices: string[]): Reader => {
  return (text) => choices.find((choice) => choice === text);
};
const tuning = TUNING_NAMES.map((name) => [
  name,
  TUNING[name].choices ? oneOf(Object.keys(TUNING[name].choices)) : number,
]);

const READERS: Record<Exclude<keyof Settings, "columns" | "ignore">, Reader> = {
  mode: oneOf(Object.keys(MODES)),
  method: oneOf(Object.keys(METHODS)),
  rival: oneOf(Object.keys(METHODS)),
  sensitivity: number,
  waveform: yes,
  period: (text) =>
    text === "false" ? false : (oneOf(["hour", "day", "week", "month", "year"])(text) ?? number(text)),
  minShift: number,
  minRelativeShift: number,
  direction: oneOf(["up", "down"]),
  maxChanges: number,
  since: number,
  timeZone: (text) => text || undefined,
  better: oneOf(["lower", "higher"]),
  together: yes,
  series: (text) => text || undefined,
  ...Object.fromEntries(tuning),
};

/** Only what differs from the example's own settings is written. One that was cleared has no text. */
export function writeFragment(example: string, settings: Settings): string {
  const usual = settingsOf(example);
  const query = new URLSearchParams();
  for (const name of [...Object.keys(READERS), "columns", "ignore"] as (keyof Settings)[]) {
    if (JSON.stringify(settings[name]) === JSON.stringify(usual[name])) continue;
    for (const value of [settings[name] ?? ""].flat()) query.append(name, String(value));
  }
  if (String(query)) return `#${example}?${query}`;
  return example === FIRST_EXAMPLE ? "" : `#${example}`;
}

export function readFragment(fragment: string): { example: string; settings: Settings } {
  const [, name = "", written] = fragment.match(/^#([^?]*)\??(.*)/) ?? [];
  const example = Object.hasOwn(EXAMPLES, name) ? name : FIRST_EXAMPLE;
  const query = new URLSearchParams(written);
  const settings = settingsOf(example);
  for (const [name, read] of Object.entries(READERS)) {
    const text = query.get(name);
    const value = text === null ? undefined : read(text);
    const isCleared = text === "" && !["mode", "method", "sensitivity"].includes(name);
    if (value !== undefined || isCleared) Object.assign(settings, { [name]: value });
  }
  if (query.has("columns")) settings.columns = query.getAll("columns");
  const ranges = query.getAll("ignore").map((range) => range.split(",").map(number));
  const ignore = ranges.filter((ends): ends is [number, number] => ends.length === 2 && !ends.includes(undefined));
  if (ignore.length > 0) settings.ignore = ignore;
  if (settings.rival === settings.method) settings.rival = undefined;
  return { example, settings };
}
