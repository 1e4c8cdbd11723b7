// A control for each of the reader's guesses.
import type { Guesses } from "shiftpoint/table";
import { reread } from "../../app/sources.ts";
import { element, field } from "../../dom.ts";
import type { Reading } from "../../model/source.ts";

export type Guess = Exclude<keyof Guesses, "types">;

/** Each guess's label, and words for its values, by the value as a string. */
export const GUESSES: Record<Guess, { label: string; words?: Record<string, string> }> = {
  time: { label: "Time column", words: { null: "None: keep the order" } },
  dateOrder: { label: "Date order", words: { dmy: "Day first", mdy: "Month first", ymd: "Year first" } },
  timeUnit: {
    label: "Times are",
    words: {
      year: "Years",
      yyyymmdd: "YYYYMMDD",
      serial: "Spreadsheet days",
      s: "Seconds since 1970",
      ms: "Milliseconds since 1970",
      us: "Microseconds since 1970",
      ns: "Nanoseconds since 1970",
    },
  },
  seriesKey: { label: "Series told apart by", words: { null: "Nothing" } },
  series: { label: "Series", words: { null: "All of them" } },
  sheet: { label: "Sheet" },
  headerRow: { label: "Header", words: { null: "No header" } },
  transposed: { label: "Time runs", words: { false: "Down the rows", true: "Across the columns" } },
  delimiter: {
    label: "Cells split at",
    words: { ",": "Commas", ";": "Semicolons", "\t": "Tabs", "|": "Bars", " ": "Spaces", "": "Nothing" },
  },
  decimal: { label: "Decimal mark", words: { ".": "Point, as in 1.5", ",": "Comma, as in 1,5" } },
  missing: { label: "Also missing" },
  format: {
    label: "Format",
    words: { delimited: "Separated cells", json: "JSON", jsonl: "JSON Lines", log: "key=value log", xlsx: "Excel" },
  },
  encoding: { label: "Encoding" },
};

const MOST_OPTIONS = 1000;

export function labelOf(guess: Guess, value: unknown): string {
  if (Array.isArray(value)) return value.join(" + ");
  if (guess === "headerRow" && value !== null) return `Row ${value}`;
  const words = new Map(Object.entries(GUESSES[guess].words ?? {}));
  return words.get(String(value)) ?? String(value);
}

/** `null` if there is nothing to choose. `place` tells apart the copies of one control. */
export function guessControl(guess: keyof Guesses, { guesses, choices }: Reading, place: string): HTMLElement | null {
  if (guess === "types" || guesses.format === undefined) return null;
  const name = `${place} ${guess}`;
  if (guess === "missing") return field(GUESSES.missing.label, missingControl(name, guesses.missing ?? []));

  const made = JSON.stringify(guesses[guess]);
  const offered = (choices[guess] ?? []).slice(0, MOST_OPTIONS).map((choice) => JSON.stringify(choice));
  const values = made === undefined || offered.includes(made) ? offered : [made, ...offered];
  if (values.length < 2) return null;
  const options = values.map((value) => new Option(labelOf(guess, JSON.parse(value)), value, false, value === made));
  if (made === undefined) options.unshift(element("option", { hidden: true, selected: true }, "Not set"));
  const select = element("select", { name }, ...options);
  select.onchange = () => reread({ [guess]: JSON.parse(select.value) });
  return field(GUESSES[guess].label, select);
}

function missingControl(name: string, marks: readonly string[]): HTMLElement {
  const input = element("input", { type: "text", name, value: marks.join("; "), placeholder: "such as -999; 0" });
  input.onchange = () => reread({ missing: input.value.split(/\s*;\s*/).filter(Boolean) });
  return input;
}
