import { ReadError } from "../errors.js";
import { sampleCells } from "../grid.js";
import { isNamed } from "../names.js";
import { asOption, named } from "../options.js";
import { counted, listed, quoted, type Report } from "../report.js";
import { labelsOf, MOST_LABELS, type Parsed } from "./parse.js";

const MOST_SERIES = 10_000;
const MOST_KEY_COLUMNS = 3;
const MOST_TRIED = 12;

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
  if (seriesKey === undefined) grouping = table.length > 1 ? findGrouping(labelled, rows, report) : undefined;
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
    ...new Set([chosen, ...labelled.filter((one) => !one.numbers).map(({ name }) => name), null]),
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

/**
 * A key is the fewest columns that leave each series one row per time. Failing that, a telling name will do, or
 * labels whose rows come in blocks that each start the time again.
 */
function findGrouping(columns: Parsed[], rows: Rows, report: Report): Grouping | undefined {
  const { repeats, crowd } = repeatsIn(undefined, rows);
  const isKeyName = ({ name }: Parsed) => isNamed(name, "key");
  let best: Grouping | undefined;
  let left = repeats;
  for (let size = 0; size < MOST_KEY_COLUMNS && repeats >= rows.order.length / 5 && left > 0; size++) {
    const base = best?.key ?? [];
    for (const column of [...columns].sort((a, b) => Number(!!a.numbers) - Number(!!b.numbers))) {
      const grouping = group([...base, column], rows.order, report);
      // Any fine enough labels tell rows apart, and a measured number does so by chance.
      const isFree = column.numbers && !isKeyName(column) && !isNamed(column.name, "id");
      if (!grouping || grouping.names.length > (isFree ? crowd : 2 * crowd)) continue;
      const remaining = repeatsIn(grouping, rows).repeats;
      if (remaining < left) [best, left] = [grouping, remaining];
    }
    if (best && left <= repeats / 50 && best.names.length <= rows.order.length / 2) return best;
    if ((best?.key.length ?? 0) === size) break;
  }
  const key = columns.find(isKeyName) ?? columns.find((column) => !column.numbers && isInBlocks(column, rows, report));
  const grouping = key && group([key], rows.order, report);
  return grouping && grouping.names.length <= MOST_LABELS ? grouping : undefined;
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
