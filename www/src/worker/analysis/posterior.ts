import type { Posterior } from "shiftpoint";

const MOST_SNAPSHOTS = 30_000;
/** This share of the posterior lies beyond each end of the range. */
const TAIL = 0.05;

/** The range of likely run lengths after each row, or after every few rows of a long file. */
export class PosteriorLog {
  /** The row after which the next snapshot is due. */
  nextRow: number;
  private readonly stride: number;
  private readonly snapshots: number;
  private readonly ends: Uint32Array;

  constructor(
    private readonly origin: number,
    capacity: number,
  ) {
    this.nextRow = origin;
    this.stride = Math.ceil(capacity / MOST_SNAPSHOTS);
    this.snapshots = Math.ceil(capacity / this.stride);
    this.ends = new Uint32Array(2 * this.snapshots);
  }

  append({ runLengths, probabilities }: Posterior): void {
    const runs = [...runLengths.keys()];
    const pastTail = (order: number[]) => {
      let mass = 0;
      for (const run of order) {
        mass += probabilities[run] as number;
        if (mass > TAIL) return runLengths[run] as number;
      }
      return 0;
    };
    this.ends.set([pastTail(runs), pastTail(runs.toReversed())], this.placeOf(this.nextRow));
    this.nextRow += this.stride;
  }

  /** Between snapshots, the runs of the last one have grown. */
  rangeAt(row: number): [low: number, high: number] {
    const [at, grown] = [this.placeOf(row), (row - this.origin) % this.stride];
    return [(this.ends[at] as number) + grown, (this.ends[at + 1] as number) + grown];
  }

  private placeOf(row: number): number {
    return 2 * (Math.floor((row - this.origin) / this.stride) % this.snapshots);
  }
}
