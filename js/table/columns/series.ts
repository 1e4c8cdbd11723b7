import { ReadError } from "../errors.js";
import { sampleCells } from "../grid.js";
import { isNamed } from "../names.js";
import { asOption, named } from "../options.js";
import { counted, listed, quoted, type Report } from "../report.js";
import { labelsOf, MOST_LABELS, type Parsed } from "./parse.js";
import { differByLabel, takesTurns, timesOfRounds } from "./turns.js";

const MOST_SERIES = 10_000;
const MOST_KEY_COLUMNS = 3;
const MOST_TRIED = 12;
const CALENDAR_WORD = /^(mon|tue|wed|thu|fri|sat|sun|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|q\d|[ap]m$)/i;

/** The rows, in their final order, split by the labels of some columns. */
interface Grouping {
  key: Parsed[];
  names: string[];
  /** Each row's place in `names`. */
  codes: Uint32Array;
}

interface Rows {
  order: Uint32Array;
  /** In the file's order. */
  times: Float64Array | undefined;
}

/** Finds series stacked in one table, and keeps the rows of the one that the caller names. */
export function chooseSeries(table: Parsed[], rows: Rows, report: Report): { key: Parsed[]; order: Uint32Array } {
  const { seriesKey, series = null } = report.options;
  const labelled = table.filter((column) => mayBeKey(column, rows.order.length)).slice(0, MOST_TRIED);
  let grouping: Grouping | undefined;
  if (seriesKey === undefined) grouping = table.length > 1 ? guessGrouping(table, labelled, rows, report) : undefined;
  else if (seriesKey !== null) {
    const key = [seriesKey].flat().map((name) => named(table, name, "seriesKey"));
    grouping = group(key, rows.order, report);
    if (!grouping) throw new ReadError("bad-option", `The key gives over ${MOST_SERIES} series.`, "seriesKey", [null]);
  }
  const { key = [], names = [], codes } = grouping ?? {};
  const chosen = grouping ? asOption(key) : null;
  report.guesses.seriesKey = chosen;
  report.guesses.series = series;
  report.choices.seriesKey = [
    ...new Set([
      chosen,
      ...(report.choices.seriesKey ?? []),
      ...labelled.filter((one) => !one.numbers).map(({ name }) => name),
      null,
    ]),
  ];
  const offered = [...names].sort(new Intl.Collator("en", { numeric: true }).compare);
  const stack = `The table stacks ${names.length} series, told apart by ${listed(key.map(({ name }) => name))}`;
  if (grouping) report.choices.series = [...offered, null];

  if (series === null) {
    if (grouping) report.doubt("series", `${stack}: ${listed(offered)}. Kept the rows of all of them.`);
    return { key, order: rows.order };
  }
  named(
    offered.map((name) => ({ name })),
    series,
    "series",
  );
  const code = names.indexOf(series);
  const order = rows.order.filter((_, at) => codes?.[at] === code);
  report.note(`${stack}. Kept the ${counted(order.length, "row")} of ${quoted(series)} and passed over the rest.`);
  return { key, order };
}

function mayBeKey({ kind, field, numbers }: Parsed, rows: number): boolean {
  if ((kind !== "text" && kind !== "number") || field.isMeasured) return false;
  const sample = sampleCells(field);
  if (numbers && !sample.every((cell) => /^\d+$/.test(String(cell)))) return false;
  const distinct = new Set(sample).size;
  return distinct > 1 && distinct <= rows / 2 && (!numbers || distinct < sample.length * 0.9);
}

/** The key that the format names, or else the first that one of these signs gives, from the surest. */
function guessGrouping(table: Parsed[], labelled: Parsed[], rows: Rows, report: Report): Grouping | undefined {
  const { order, times } = rows;
  const declared = table.find(({ field }) => field.role === "key");
  if (declared) return [group([declared], order, report)].find((grouping) => grouping?.names.length !== 1);
  const rounds = times && labelled.length > 0 ? timesOfRounds(times, order) : undefined;
  return (
    bySharedTimes(labelled, rows, report) ??
    (rounds && bySharedTimes(labelled, { order, times: rounds }, report)) ??
    byNameOrBlocks(labelled, rows, report) ??
    byTurns(table, labelled, order, report) ??
    (times ? undefined : asList(table, order, report))
  );
}

const isKeyName = ({ name }: Parsed) => isNamed(name, "key");

/** The fewest columns that leave each series one row per time. */
function bySharedTimes(columns: Parsed[], rows: Rows, report: Report): Grouping | undefined {
  const { repeats, crowd } = repeatsIn(undefined, rows);
  let best: Grouping | undefined;
  let left = repeats;
  for (let size = 0; size < MOST_KEY_COLUMNS && repeats >= rows.order.length / 5 && left > 0; size++) {
    const base = best?.key ?? [];
    for (const column of [...columns].sort((a, b) => Number(!!a.numbers) - Number(!!b.numbers))) {
      const grouping = group([...base, column], rows.order, report);
      // Any fine enough labels tell rows apart, and a measured number does so by chance.
      const isFree = column.numbers && !isKeyName(column) && !isNamed(column.name, "id");
      if (!grouping || (grouping.names.length > (isFree ? crowd : 2 * crowd) && !takesTurns(grouping.codes))) continue;
      const remaining = repeatsIn(grouping, rows).repeats;
      if (remaining < left) [best, left] = [grouping, remaining];
    }
    if (best && left <= repeats / 50 && best.names.length <= rows.order.length / 2) return best;
    if ((best?.key.length ?? 0) === size) break;
  }
  return undefined;
}

function byNameOrBlocks(columns: Parsed[], rows: Rows, report: Report): Grouping | undefined {
  const key = columns.find(isKeyName) ?? columns.find((column) => !column.numbers && isInBlocks(column, rows, report));
  const grouping = key && group([key], rows.order, report);
  return grouping && grouping.names.length <= MOST_LABELS ? grouping : undefined;
}

/** Labels that come round and round. So do the days of the week and the hours, in what is one series. */
function byTurns(table: Parsed[], columns: Parsed[], order: Uint32Array, report: Report): Grouping | undefined {
  for (const column of columns.filter(({ name }) => !isNamed(name, "calendar", "hour", "day", "month", "quarter"))) {
    const grouping = group([column], order, report);
    if (!grouping || !takesTurns(grouping.codes) || grouping.names.every((name) => CALENDAR_WORD.test(name))) continue;
    const differs = differByLabel(
      table.filter((other) => other !== column),
      order,
      grouping.codes,
    );
    if (isNamed(column.name, "item", "id", "index") && (differs || !column.numbers || isNamed(column.name, "id")))
      return grouping;
    if (differs && !column.numbers) return grouping;
    if (!differs) continue;
    report.doubt(
      "seriesKey",
      `The rows take turns under ${quoted(column.name)}, which may tell several series apart. Read them as one.`,
    );
    report.choices.seriesKey = [column.name];
  }
  return undefined;
}

/** With no times, rows that each name a benchmark or a host are a list of those. Names that only count are turns. */
function asList(table: Parsed[], order: Uint32Array, report: Report): Grouping | undefined {
  const column = table.find(({ name, kind }) => kind === "text" && isNamed(name, "key", "item"));
  const grouping = column && group([column], order, report);
  if (!column || !grouping || grouping.names.length < 2) return undefined;
  const onlyCounts = new Set(grouping.names.map((name) => name.replace(/\d+/g, ""))).size === 1;
  if (!onlyCounts || !/name/i.test(column.name) || grouping.names.length < order.length) return grouping;
  report.doubt(
    "seriesKey",
    `Each row has its own ${quoted(column.name)}. Read the rows as one series in time, and not as a list of different things.`,
  );
  report.choices.seriesKey = [column.name];
  return undefined;
}

/** Whether, in the file's order, each label has one run of rows, and the time goes back exactly where a run starts. */
function isInBlocks(column: Parsed, { times }: Rows, report: Report): boolean {
  if (!times) return false;
  const labels = labelsOf(column, report);
  const seen = new Set([labels[0]]);
  for (let row = 1; row < labels.length; row++) {
    const isNew = labels[row] !== labels[row - 1];
    if (isNew !== (times[row] as number) < (times[row - 1] as number) || (isNew && seen.has(labels[row]))) return false;
    if (isNew) seen.add(labels[row]);
  }
  return true;
}

function group(key: Parsed[], order: Uint32Array, report: Report): Grouping | undefined {
  const [first = [], ...others] = key.map((column) => labelsOf(column, report));
  const known = new Map<string, number>();
  const codes = new Uint32Array(order.length);
  for (let at = 0; at < order.length; at++) {
    const row = order[at] as number;
    let name = first[row] ?? "";
    for (const labels of others) name += ` / ${labels[row] ?? ""}`;
    if (!known.has(name)) known.set(name, known.size);
    if (known.size > MOST_SERIES) return undefined;
    codes[at] = known.get(name) as number;
  }
  return { key, names: [...known.keys()], codes };
}

/** How many rows repeat a time of their own series, and the most rows that any one time has. */
function repeatsIn(grouping: Grouping | undefined, { order, times }: Rows): { repeats: number; crowd: number } {
  const latest = new Float64Array(grouping?.names.length ?? 1).fill(Number.NaN);
  let [repeats, crowd, run] = [0, 1, 1];
  for (let at = 0; times && at < order.length; at++) {
    const code = grouping?.codes[at] ?? 0;
    const time = times[order[at] as number] as number;
    run = latest[code] === time ? run + 1 : 1;
    if (run > 1) repeats++;
    crowd = Math.max(crowd, run);
    latest[code] = time;
  }
  return { repeats, crowd };
}
