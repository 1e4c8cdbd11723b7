import type { Series as Observations, Value } from "shiftpoint";
import type { Calendar, NamedChannel } from "../../model/source.ts";
import type { Range } from "../../model/view.ts";
import { firstWhere } from "./search.ts";

/** Row `n` is at `n % cells.length`, so a stream's newest rows overwrite its oldest. NaN is missing. */
export interface Column extends NamedChannel {
  cells: Float64Array;
  /** In a category column, each cell is a place in this list. */
  labels: string[];
}

export function cellAt({ cells }: Column, row: number): number {
  return cells[row % cells.length] as number;
}

export function valueAt(column: Column, row: number): number | string | null {
  const cell = cellAt(column, row);
  if (Number.isNaN(cell)) return null;
  return column.type === "category" ? (column.labels[cell] as string) : cell;
}

/** Returns a function that turns a column's values into cells, and adds each new label to `labels`. */
export function encoder(labels: string[]): (value: Value) => number {
  const codes = new Map<string, number>();
  return (value) => {
    if (typeof value !== "string") return Number(value ?? Number.NaN);
    if (!codes.has(value)) codes.set(value, labels.push(value) - 1);
    return codes.get(value) as number;
  };
}

/** Rows as the package takes them: flat, which is fastest, unless there are labels. */
export function observations(channels: Column[], first: number, end: number): Observations {
  const length = end - first;
  if (channels.some(({ type }) => type === "category")) {
    return Array.from({ length }, (_, nth) => channels.map((channel) => valueAt(channel, first + nth)));
  }
  const flat = new Float64Array(length * channels.length);
  for (const [place, channel] of channels.entries()) {
    for (let nth = 0; nth < length; nth++) flat[nth * channels.length + place] = cellAt(channel, first + nth);
  }
  return flat;
}

/** The rows from `first` up to `end`, and where each lies on the time axis. */
export class Series {
  /** The columns that are analysed. */
  channels: Column[];
  end = 0;

  constructor(
    readonly columns: Column[],
    readonly capacity: number,
    readonly time: { calendar: Calendar; values: Float64Array } | null = null,
  ) {
    this.channels = columns;
  }

  get first(): number {
    return Math.max(0, this.end - this.capacity);
  }

  get calendar(): Calendar | null {
    return this.time?.calendar ?? null;
  }

  choose(names: string[]): void {
    const wanted = new Set(names);
    this.channels = this.columns.filter(({ name }) => wanted.has(name));
  }

  describe(): NamedChannel[] {
    return this.channels.map(({ name, type }) => ({ name, type }));
  }

  positionOf(row: number): number {
    return this.time ? (this.time.values[row] as number) : row;
  }

  /** The first row at or after a position, or `end`. */
  rowFrom(position: number): number {
    return firstWhere(this.first, this.end, (row) => this.positionOf(row) >= position);
  }

  rowNearest(position: number): number {
    const after = Math.min(this.rowFrom(position), this.end - 1);
    const before = Math.max(after - 1, this.first);
    return position - this.positionOf(before) < this.positionOf(after) - position ? before : after;
  }

  extent(): Range {
    const [from, to] = [this.positionOf(this.first), this.positionOf(this.end - 1)];
    return { from, to: to > from ? to : from + 1 };
  }
}
