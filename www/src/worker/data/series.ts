import type { Series as Observations, Value } from "shiftpoint";
import type { SeriesChannel } from "shiftpoint/report";
import type { Calendar, NamedChannel } from "../../model/source.ts";
import type { Range } from "../../model/view.ts";
import { firstWhere } from "./search.ts";

/** A number for each row. */
export type ByRow = (row: number) => number;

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

export function columnOf({ name, type, unit, values }: NamedChannel & Pick<SeriesChannel, "values">): Column {
  const labels: string[] = [];
  const cells = values instanceof Float64Array ? values : Float64Array.from(values, encoder(labels));
  return { name, type, unit, cells, labels };
}

/** The rows from `first` up to `end`, and where each lies on the time axis. */
export class Series {
  end = 0;

  constructor(
    readonly name: string,
    readonly channels: Column[],
    readonly capacity: number,
    readonly time: { calendar: Calendar; values: Float64Array } | null = null,
    /** What names each row, such as its commit. A row with no name gives "". */
    readonly identifier?: { name: string; at(row: number): string },
  ) {}

  get first(): number {
    return Math.max(0, this.end - this.capacity);
  }

  get calendar(): Calendar | null {
    return this.time?.calendar ?? null;
  }

  /** The channels with their values from the row `first`, as `shiftpoint/report` takes them. */
  unrolled(): (NamedChannel & Pick<SeriesChannel, "values">)[] {
    const { first, end } = this;
    return this.channels.map((channel) => {
      const { name, type, unit, cells } = channel;
      if (type === "category") {
        return { name, type, values: Array.from({ length: end - first }, (_, nth) => valueAt(channel, first + nth)) };
      }
      const values = first === 0 ? cells.subarray(0, end) : cells.map((_, nth) => cellAt(channel, first + nth));
      return { name, type, unit, values };
    });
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
    return extentOf(this.positionOf(this.first), this.positionOf(this.end - 1));
  }
}

/** A range with some width, even around a single position. */
export function extentOf(from: number, to: number): Range {
  return { from, to: to > from ? to : from + 1 };
}
