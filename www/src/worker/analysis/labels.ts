import type { Batch, Change, Segment } from "shiftpoint";
import { countBelow } from "../data/search.ts";

/** A change with its rows numbered from `rows` further back. */
export function moved(change: Change, rows: number): Change {
  const { index, detectedAt, interval } = change;
  return {
    ...change,
    index: index + rows,
    detectedAt: detectedAt + rows,
    interval: [interval[0] + rows, interval[1] + rows],
  };
}

/** What a method made of each row that is kept. Indices are the series' own, wherever the method started. */
export class Labels {
  /** One past the last row labelled. */
  end: number;
  readonly changes: Change[] = [];
  /** How many changes there have been, including any in rows no longer kept. */
  found = 0;
  /** With hindsight only. */
  segments: Segment[] = [];
  private readonly classes: Int32Array;
  private readonly runLengths: Uint32Array;

  constructor(
    readonly origin: number,
    private readonly capacity: number,
  ) {
    this.end = origin;
    this.classes = new Int32Array(capacity);
    this.runLengths = new Uint32Array(capacity);
  }

  append({ classes, runLengths, changes, segments }: Batch & { segments?: Segment[] }): void {
    const { origin } = this;
    for (let nth = 0; nth < classes.length; nth++) {
      const at = this.end++ % this.capacity;
      this.classes[at] = classes[nth] as number;
      this.runLengths[at] = runLengths[nth] as number;
    }
    for (const change of changes) this.changes.push(moved(change, origin));
    this.found += changes.length;
    this.changes.splice(0, this.changesBefore(this.end - this.capacity));
    if (segments) this.segments = segments.map((one) => ({ ...one, start: origin + one.start, end: origin + one.end }));
  }

  /** How many of the changes that are kept come before a row. */
  changesBefore(row: number): number {
    return countBelow(this.changes, row, ({ index }) => index);
  }

  /** -1 where there is none. */
  classAt(row: number): number {
    return row < this.end ? (this.classes[row % this.capacity] as number) : -1;
  }

  /** NaN for a row not yet analysed. */
  runLengthAt(row: number): number {
    return row < this.end ? (this.runLengths[row % this.capacity] as number) : Number.NaN;
  }
}
