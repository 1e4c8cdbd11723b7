import type { Posterior } from "shiftpoint";

const MOST_SNAPSHOTS = 30_000;
const RUNS_PER_SNAPSHOT = 32;

/** The likeliest run lengths after each row, or after every few rows of a long file. */
export class PosteriorLog {
  /** The row after which the next snapshot is due. */
  nextRow: number;
  private readonly stride: number;
  private readonly snapshots: number;
  private readonly runLengths: Uint32Array;
  private readonly probabilities: Float32Array;

  constructor(
    private readonly origin: number,
    capacity: number,
  ) {
    this.nextRow = origin;
    this.stride = Math.ceil(capacity / MOST_SNAPSHOTS);
    this.snapshots = Math.ceil(capacity / this.stride);
    this.runLengths = new Uint32Array(this.snapshots * RUNS_PER_SNAPSHOT);
    this.probabilities = new Float32Array(this.snapshots * RUNS_PER_SNAPSHOT);
  }

  append({ runLengths, probabilities }: Posterior): void {
    const least = probabilities.slice().sort().at(-RUNS_PER_SNAPSHOT) ?? 0;
    let at = this.placeOf(this.nextRow);
    const end = at + RUNS_PER_SNAPSHOT;
    for (let run = 0; run < runLengths.length && at < end; run++) {
      const probability = probabilities[run] as number;
      if (probability < least || probability === 0) continue;
      this.runLengths[at] = runLengths[run] as number;
      this.probabilities[at++] = probability;
    }
    this.probabilities.fill(0, at, end);
    this.nextRow += this.stride;
  }

  /** Visits each run at a row. Between snapshots, the runs of the last one have grown. */
  forEachRun(row: number, visit: (runLength: number, probability: number) => void): void {
    const grown = (row - this.origin) % this.stride;
    const start = this.placeOf(row);
    for (let at = start; at < start + RUNS_PER_SNAPSHOT; at++) {
      const probability = this.probabilities[at] as number;
      if (probability > 0) visit((this.runLengths[at] as number) + grown, probability);
    }
  }

  private placeOf(row: number): number {
    return (Math.floor((row - this.origin) / this.stride) % this.snapshots) * RUNS_PER_SNAPSHOT;
  }
}
