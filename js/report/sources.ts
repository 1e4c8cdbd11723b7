// From a table to the series in it.
import { listed, quoted } from "../table/report.js";
import type { Column, Table } from "../table/types.js";
import type { Series } from "../types.js";
import type { SeriesChannel, SeriesResult } from "./types.js";
import { isUnit, unitInName } from "./units.js";

/** What one detector is given. */
export type Source = Pick<SeriesResult, "name" | "channels" | "time" | "rows">;

type Values = SeriesChannel["values"];

/** A column's name that adds nothing to the name of a stacked series. */
const SAYS_NOTHING = /^(_?value|state|y|column \d+)$/i;

export const isPresent = (value: unknown) => value !== null && value !== undefined && !Number.isNaN(value);

export function chooseColumns({ columns }: Table, names: readonly string[] | undefined): Column[] {
  if (!names) {
    const signals = columns.filter(({ role }) => role === "signal");
    if (signals.length === 0) throw new RangeError("the table has no column of numbers or categories to analyse");
    return signals;
  }
  return [...new Set(names.map((name) => columnNamed(columns, name)))].map((column) => {
    if (column.allowedTypes?.length === 0)
      throw new RangeError(`${quoted(column.name)} is free text, and cannot be analysed`);
    return column;
  });
}

/** The column of this `name`, or else the only one that has it but for its unit or its capitals. */
export function findColumn<Named extends Pick<Column, "name" | "formerName">>(
  columns: Named[],
  name: string,
): Named | undefined {
  const plain = (text: string) => text.replace(/\s*[([][^([]*[)\]]$/, "").toLowerCase();
  const alike = columns.filter((column) =>
    [column.name.toLowerCase(), plain(column.name)].includes(name.toLowerCase()),
  );
  return (
    columns.find((column) => column.name === name) ??
    columns.find((column) => column.formerName === name) ??
    (alike.length === 1 ? alike[0] : undefined)
  );
}

export function columnNamed<Named extends Pick<Column, "name" | "formerName">>(columns: Named[], name: string): Named {
  const column = findColumn(columns, name);
  if (column) return column;
  throw new RangeError(`there is no column ${quoted(name)}; the table has ${listed(columns.map(({ name }) => name))}`);
}

/** A source for each column of each stacked series. A stacked series need not use every column. */
export function split(table: Table, columns: Column[]): Source[] {
  const units = table.columns.find(({ name, type }) => type === "category" && /^units?(_of_measurement)?$/i.test(name));
  const stacks = stacksOf(table);
  const sources = [...stacks].flatMap(([key, rows]) => {
    const take = (values: Values) => (stacks.size > 1 ? pick(values, rows) : values);
    const time = table.time ? (take(table.time.values) as Float64Array) : null;
    const stackUnit = units && columns.length === 1 ? soleUnit(take(units.values)) : undefined;
    return columns.map((column) => {
      const name = fullName(key, column.name, columns.length);
      const unit = column.unit ?? stackUnit ?? unitInName(column.name) ?? unitInName(key);
      const channel = {
        name,
        column: column.name,
        type: column.type,
        ...(unit && { unit }),
        values: take(column.values),
      };
      return { name, channels: [channel], time, rows };
    });
  });
  const used = sources.filter(({ channels }) => Array.prototype.some.call(channels[0]?.values, isPresent));
  return stacks.size > 1 && used.length > 0 ? used : sources;
}

/** The rows of each stacked series, by the name that the reader gives it. A plain table is one, with no name. */
function stacksOf({ columns, guesses }: Table): Map<string, Uint32Array> {
  const length = columns[0]?.values.length ?? 0;
  const order = [guesses?.seriesKey].flat();
  const keys = columns
    .filter(({ role }) => role === "key")
    .sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
  if (keys.length === 0 || length === 0) return new Map([["", new Uint32Array(length).map((_, row) => row)]]);
  const stacks = new Map<string, number[]>();
  for (let row = 0; row < length; row++) {
    const name = keys.map(({ values }) => values[row] ?? "").join(" / ");
    if (!stacks.has(name)) stacks.set(name, []);
    stacks.get(name)?.push(row);
  }
  return new Map([...stacks].map(([name, rows]) => [name, Uint32Array.from(rows)]));
}

function fullName(key: string, column: string, columns: number): string {
  if (key === "") return column;
  return columns === 1 && SAYS_NOTHING.test(column) ? key : `${key}: ${column}`;
}

function soleUnit(cells: Values): string | undefined {
  const [unit, ...others] = new Set(Array.from(cells).filter(isPresent));
  return others.length === 0 && typeof unit === "string" && isUnit(unit) ? unit : undefined;
}

export function pick(values: Values, rows: Uint32Array): Values {
  if (!ArrayBuffer.isView(values)) return Array.from(rows, (row) => values[row] ?? null);
  const picked = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = values[rows[at]] as number;
  return picked;
}

/** The points as a detector takes them: flat, which is fastest, unless there are labels. */
export function observationsOf({ channels, rows }: Source): Series {
  const columns = channels.map(({ values }) => values);
  if (columns.length === 1) return columns[0] as Values;
  if (!columns.every(ArrayBuffer.isView)) return Array.from(rows, (_, at) => columns.map((values) => values[at]));
  const cells = new Float64Array(rows.length * columns.length);
  for (const [place, { values }] of channels.entries()) {
    for (let at = 0; at < rows.length; at++) cells[at * columns.length + place] = values[at] as number;
  }
  return cells;
}
