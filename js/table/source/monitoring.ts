// The JSON of monitoring tools, which holds each series apart and names it by its labels.

import type { Cell, Grid } from "../grid.js";
import { uniqueNames } from "../names.js";
import { isRecord } from "../options.js";
import { kindOf } from "../values/kinds.js";
import { isPlain, withUnit } from "../values/numbers.js";
import { Joined, type Series } from "./joined.js";
import { Records, toCell } from "./records.js";

type Json = Record<string, unknown>;

/** The labels that name a series in full, so that its others add nothing. */
const TITLES = ["target", "name", "label", "alias", "expression"];

/** How far down a list to look for a series that has points. */
const MOST_SEARCHED = 100;

/** One table of all the series in a part of a document, if it has a shape that is known. */
export function monitoredSeries(node: unknown): Grid | undefined {
  if (isRecord(node)) return benchmarkHistory(node) ?? seriesBesideTimes(node);
  return Array.isArray(node) && node.length > 0 ? (labelledSeries(node) ?? stateHistory(node)) : undefined;
}

/** Records that each have labels and a list of timed points, as Prometheus, Graphite and InfluxDB reply. */
function labelledSeries(list: unknown[]): Grid | undefined {
  // One series that names its own columns is a plain table.
  if (!list.every(isRecord) || (list.length === 1 && "columns" in list[0])) return;
  const [key] = list.slice(0, MOST_SEARCHED).flatMap((one) => Object.keys(one).filter((key) => pointsOf(one, key)));
  if (key === undefined) return;
  // A series has an empty list if it has nothing in the range asked for, and none if it is a histogram.
  const points = list.map((one) =>
    ("histograms" in one && !(key in one)) || (one[key] as unknown[] | null)?.length === 0 ? [] : pointsOf(one, key),
  );
  if (!points.every((one) => one !== undefined)) return;
  const names = namesOf(list.map(labelsOf));
  const [timeWas, valueWas] =
    list.length > 1 ? [] : key === "datapoints" ? ["column 2", "column 1"] : ["column 1", "column 2"];
  return new Joined(
    { name: "time", formerName: timeWas },
    points.map((points, at) => ({
      name: names[at] || (valueWas ? "value" : `series ${at + 1}`),
      formerName: valueWas,
      isMeasured: true,
      points,
    })),
  );
}

/** Datadog: `{ times, values: [[…]], series: [{ group_tags }] }`. */
function seriesBesideTimes({ times, values, series }: Json): Grid | undefined {
  const fits = (list: unknown): list is unknown[] => Array.isArray(list) && list.length === (times as unknown[]).length;
  if (!Array.isArray(times) || !Array.isArray(values) || values.length === 0 || !values.every(fits)) return;
  const tagsOf = (at: number) => [(series as Json[] | undefined)?.[at]?.group_tags ?? []].flat().join(" / ");
  const pointsIn = (list: unknown[]) => list.map((value, at): [Cell, Cell] => [toCell(times[at]), exact(value)]);
  return new Joined(
    { name: "times" },
    values.map((list, at) => ({ name: tagsOf(at) || "values", isMeasured: true, points: pointsIn(list) })),
  );
}

function pointsOf(record: Json, key: string): Series["points"] | undefined {
  const pairs = record[key];
  if (!Array.isArray(pairs) || !pairs.every((pair) => Array.isArray(pair) && pair.length === 2)) return;
  // Graphite alone puts the value first.
  const [time, value] = key === "datapoints" ? [1, 0] : [0, 1];
  const first = toCell(pairs[0]?.[time]);
  if (Number(first) > 1e8 || kindOf(first) === "date")
    return pairs.map((pair) => [toCell(pair[time]), exact(pair[value])]);
  return undefined;
}

/** These tools write some numbers as strings, in which a point never separates thousands. */
function exact(value: unknown): Cell {
  return typeof value === "string" && isPlain(value) ? Number(value) : toCell(value);
}

/** A record's texts, with those of the records in it, such as Prometheus's `metric`. */
function labelsOf(record: Json): Map<string, string> {
  const entries = Object.entries(record).flatMap(([key, value]) =>
    isRecord(value) ? Object.entries(value).map(([inner, text]) => [`${key}.${inner}`, text]) : [[key, value]],
  );
  return new Map(entries.filter((entry): entry is [string, string] => typeof entry[1] === "string"));
}

/** Names each series by a title, or else by the labels in which the series differ. */
function namesOf(series: Map<string, string>[]): string[] {
  const distinct = (key: string) => new Set(series.map((labels) => labels.get(key))).size;
  const title = TITLES.find((key) => distinct(key) === series.length && series.some((labels) => labels.has(key)));
  const keys = [...new Set(series.flatMap((labels) => [...labels.keys()]))];
  const naming = title ? [title] : series.length > 1 ? keys.filter((key) => distinct(key) > 1) : ownName(keys);
  return series.map((labels) => naming.flatMap((key) => labels.get(key) || []).join(" / "));
}

/** A lone series has no others to differ from, so it takes the name of its metric, or else all its labels. */
function ownName(keys: string[]): string[] {
  const metric = keys.find((key) => /^metric(\.__name__)?$/.test(key));
  return metric ? [metric] : keys;
}

/** Home Assistant: a list of states for each entity, of which only the first need name it. Each has its own times. */
function stateHistory(list: unknown[]): Grid | undefined {
  const isStates = (states: unknown): states is Json[] => Array.isArray(states) && states.every(isRecord);
  if (!list.every(isStates) || !list.flat().every((one) => "state" in one && "last_changed" in one)) return;
  const records = new Records();
  for (const states of list) {
    for (const { state, last_changed } of states) {
      records.add({ entity_id: states[0]?.entity_id, state: exact(state), last_changed });
    }
  }
  return records.length > 1 ? records : undefined;
}

/** github-action-benchmark: `{ suite: [{ commit, date, benches: [{ name, value, unit }] }] }`. */
function benchmarkHistory(suites: Json): Grid | undefined {
  const isRun = (run: unknown) =>
    isRecord(run) && "date" in run && Array.isArray(run.benches) && run.benches.every(isRecord);
  const lists = Object.entries(suites);
  if (!lists.every((entry): entry is [string, Json[]] => Array.isArray(entry[1]) && entry[1].every(isRun))) return;

  const commits = new Map<Cell, Cell>();
  const results = new Map<string, Result[]>();
  for (const [suite, runs] of lists) {
    for (const { commit, date, benches } of runs) {
      commits.set(toCell(date), toCell(isRecord(commit) ? commit.id : commit));
      // Two packages may each have a benchmark of one name.
      const names = uniqueNames((benches as Json[]).map(({ name }) => String(toCell(name))));
      for (const [nth, { value, unit }] of (benches as Json[]).entries()) {
        const title = `${lists.length > 1 ? `${suite} / ` : ""}${names[nth]}`;
        if (!results.has(title)) results.set(title, []);
        results.get(title)?.push({ time: toCell(date), value: exact(value), unit: unitOf(unit) });
      }
    }
  }
  if (results.size === 0) return;
  const series = Array.from(results, ([name, results]) => benchmarkSeries(name, results));
  return new Joined({ name: "date" }, [{ name: "commit.id", points: [...commits] }, ...series]);
}

/** For Go, the other measures follow the unit after a tab, as in `ns/op\t56 B/op`. */
function unitOf(written: unknown): string {
  return String(toCell(written))
    .replace(/\s*\t.*/s, "")
    .normalize();
}

interface Result {
  time: Cell;
  value: Cell;
  unit: string;
}

/** Some tools pick a unit for each result. The cells then keep theirs, to be converted as any column's are. */
function benchmarkSeries(name: string, results: Result[]): Series {
  const [only, other] = new Set(results.map(({ unit }) => unit));
  const isMixed = other !== undefined;
  const points = results.map(({ time, value, unit }): [Cell, Cell] => {
    return [time, isMixed && typeof value === "number" ? withUnit(value, ` ${unit}`) : value];
  });
  return { name, isMeasured: true, unit: isMixed ? undefined : only, points };
}
