// Which points of a series count, and from which on its changes are reported.
import { quoted } from "../table/report.js";
import type { Table } from "../table/types.js";
import type { Time } from "../types.js";
import { firstWhere } from "./figures.js";
import { identifierOf, rowsNamed } from "./identifiers.js";
import type { Source } from "./sources.js";
import type { ReportOptions } from "./types.js";

export class Scope {
  /** Where each row lies in the history that all the series share: at its time, or else at its identifier's turn. */
  private readonly places: ArrayLike<number>;
  private readonly since: number;
  private readonly last: number;
  private readonly ignored: { from: number; to: number; isByIndex: boolean }[];

  constructor(
    private readonly table: Table,
    { since, last = Number.POSITIVE_INFINITY, ignore = [] }: ReportOptions,
  ) {
    this.places = table.time?.values ?? turnsOf(table);
    this.since = since === undefined ? Number.NEGATIVE_INFINITY : this.placeOf("since", since, 0);
    this.last = last;
    this.ignored = ignore.map(([from, to]) =>
      !table.time && typeof from === "number" && typeof to === "number"
        ? { from, to, isByIndex: true }
        : { from: this.placeOf("ignore", from, 0), to: this.placeOf("ignore", to, -1), isByIndex: false },
    );
    if (this.ignored.some(({ from, to }) => from > to)) throw new RangeError("a range of ignore ends before it begins");
  }

  /** The index of the first point at which a change is reported. */
  first({ rows }: Source): number {
    return Math.max(
      firstWhere(rows, (row) => this.places[row] >= this.since),
      rows.length - this.last,
    );
  }

  /** The `source`, with the points that are ignored made missing. */
  masked(source: Source): Source {
    if (this.ignored.length === 0) return source;
    const spans = this.ignored.map(({ from, to, isByIndex }) =>
      isByIndex
        ? [Math.ceil(from), Math.floor(to) + 1].map((index) => Math.max(index, 0))
        : [(place: number) => place >= from, (place: number) => place > to].map((isPast) =>
            firstWhere(source.rows, (row) => isPast(this.places[row])),
          ),
    );
    const channels = source.channels.map((channel) => {
      const isLabels = channel.type === "category";
      const values = isLabels ? Array.from(channel.values) : Float64Array.from(channel.values as ArrayLike<number>);
      for (const [start, end] of spans) values.fill((isLabels ? null : Number.NaN) as number, start, end);
      return { ...channel, values };
    });
    return { ...source, channels };
  }

  /** `end` picks the first or the last of the rows that share an identifier. */
  private placeOf(option: string, given: Time | string, end: 0 | -1): number {
    if (typeof given !== "string") {
      if (!this.table.time) throw new RangeError(`${option} needs times, and the table has none`);
      return Number(given);
    }
    const column = identifierOf(this.table);
    if (!column) {
      const reason = "since the table has no column of identifiers";
      throw new TypeError(`option ${option} must be a valid Date or milliseconds, ${reason}; found ${quoted(given)}`);
    }
    const row = rowsNamed(given, column).at(end);
    if (row === undefined) throw new RangeError(`${option} names ${quoted(given)}, but no row has that ${column.name}`);
    return this.places[row];
  }
}

/** Stacked series may come one after another, so rows with one identifier share the place of the first. */
function turnsOf(table: Table): Uint32Array {
  const rows = new Uint32Array(table.columns[0]?.values.length ?? 0).map((_, row) => row);
  const ids = table.columns.some(({ role }) => role === "key") ? identifierOf(table)?.values : undefined;
  const firsts = new Map<unknown, number>();
  return ids ? rows.map((row) => firsts.get(ids[row]) ?? (firsts.set(ids[row], row) && row)) : rows;
}
