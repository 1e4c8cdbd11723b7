import { checkShape } from "../errors.js";
import type { Cell, Grid } from "../grid.js";
import type { Heading } from "./records.js";

/** A series that a file holds apart from the others, with times of its own. */
export interface Series extends Heading {
  name: string;
  points: [time: Cell, value: Cell][];
}

/** Series side by side under their names, after a column of all their times. */
export class Joined implements Grid {
  readonly headings: Omit<Series, "points">[];
  private readonly times: Cell[] = [];
  private readonly columns: Cell[][];

  constructor(time: Omit<Series, "points">, series: Series[]) {
    this.headings = [time, ...series.map(({ points, ...heading }) => heading)];
    const rowsAt = new Map<Cell, number[]>();
    const values = series.map(({ points }) => {
      const column: Cell[] = [];
      const uses = new Map<Cell, number>();
      for (const [time, value] of points) {
        // A time that a series repeats has a row for each of its values.
        const [rows, use] = [rowsAt.get(time) ?? [], uses.get(time) ?? 0];
        rows[use] ??= this.times.push(time) - 1;
        column[rows[use]] = value;
        rowsAt.set(time, rows);
        uses.set(time, use + 1);
      }
      checkShape(this.times.length, this.headings.length);
      return column;
    });
    this.columns = [this.times, ...values];
  }

  get length(): number {
    return this.times.length + 1;
  }

  width(): number {
    return this.headings.length;
  }

  cell(row: number, column: number): Cell {
    return (row === 0 ? this.headings[column]?.name : this.columns[column]?.[row - 1]) ?? "";
  }
}
