import type { FrameRequest, Trace } from "../../model/frame.ts";
import { positionAt, type Range, shareOf } from "../../model/view.ts";
import type { ByRow, Series } from "../data/series.ts";

/** Which rows fall in each column of pixels. */
export class Pixels {
  readonly range: Range;
  readonly width: number;
  /** The rows in view, with one more on each side so that lines reach the edges. */
  readonly first: number;
  readonly end: number;
  private readonly edges: number[];

  constructor(
    private readonly series: Series,
    { range, width }: FrameRequest,
  ) {
    this.range = range;
    this.width = width;
    this.edges = Array.from({ length: width }, (_, column) => series.rowFrom(positionAt(range, column / width)));
    this.edges.push(series.rowFrom(Math.floor(range.to) + 1));
    this.first = Math.max(series.first, (this.edges[0] as number) - 1);
    this.end = Math.min(series.end, (this.edges[width] as number) + 1);
  }

  xOf(row: number): number {
    return this.xAt(this.series.positionOf(row));
  }

  xAt(position: number): number {
    return shareOf(this.range, position) * this.width;
  }

  /** The rows in a column. An empty column gets the nearest row if `orNearest` is set. */
  rowsIn(column: number, orNearest = false): [first: number, end: number] {
    const [first, end] = [this.edges[column] as number, this.edges[column + 1] as number];
    if (first < end || !orNearest) return [first, end];
    const nearest = this.series.rowNearest(positionAt(this.range, column / this.width));
    return [nearest, nearest + 1];
  }

  /** The rows in view, or if they are many, `perColumn` from each column with its lowest and highest. */
  trace(valueAt: ByRow, colourAt: ByRow, perColumn: number): Trace {
    const count = this.end - this.first;
    const isSample = count > (perColumn + 2) * this.width;
    const rows = isSample ? this.sample(valueAt, perColumn) : Array.from({ length: count }, (_, n) => this.first + n);
    return {
      x: new Float32Array(rows.map((row) => this.xOf(row))),
      values: new Float64Array(rows.map(valueAt)),
      colours: new Uint8Array(rows.map(colourAt)),
      isSample,
    };
  }

  private sample(valueAt: ByRow, perColumn: number): number[] {
    const rows: number[] = [];
    for (let column = 0; column < this.width; column++) {
      const [first, end] = this.rowsIn(column);
      if (first === end) continue;
      const kept = new Set(extremes(valueAt, first, end));
      for (let nth = 0; nth < perColumn; nth++) kept.add(first + Math.floor(((end - first) * nth) / perColumn));
      rows.push(...[...kept].sort((a, b) => a - b));
    }
    return rows;
  }
}

/** The rows with the lowest and the highest value. */
function extremes(valueAt: ByRow, first: number, end: number): number[] {
  let [lowest, highest] = [first, first];
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let row = first; row < end; row++) {
    const value = valueAt(row);
    if (value < low) [low, lowest] = [value, row];
    if (value > high) [high, highest] = [value, row];
  }
  return [lowest, highest];
}
