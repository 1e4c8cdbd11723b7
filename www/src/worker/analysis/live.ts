import { type Batch, type Cycle, Detector, type Options } from "shiftpoint";
import { observations, type Series } from "../data/series.ts";
import { PosteriorLog } from "./posterior.ts";

/** A detector that is fed a series in order, with a log of its posterior. */
export class LivePass {
  readonly posteriors: PosteriorLog;
  /** The next row for the detector. */
  position: number;
  private readonly detector: Detector;
  private readonly runLengths: Uint32Array;

  constructor(
    private readonly series: Series,
    options: Options,
    private readonly onBatch: (batch: Batch) => void,
  ) {
    this.detector = new Detector({ ...options, channels: series.channels.map(({ name, type }) => ({ name, type })) });
    this.position = series.first;
    this.posteriors = new PosteriorLog(series.first, series.capacity);
    this.runLengths = new Uint32Array(series.capacity);
  }

  /** Feeds the detector up to the row `end`, stopping wherever the posterior is due to be logged. */
  advanceTo(end: number): void {
    const { series, detector, posteriors } = this;
    while (this.position < end) {
      const due = posteriors.nextRow + 1;
      const stop = Math.min(end, due);
      const time = series.time?.values.subarray(this.position, stop);
      const batch = detector.pushMany(observations(series.channels, this.position, stop), { time });
      for (const [nth, length] of batch.runLengths.entries())
        this.runLengths[(this.position + nth) % series.capacity] = length;
      this.onBatch(batch);
      if (stop === due) posteriors.append(detector.posterior());
      this.position = stop;
    }
  }

  /** r* as it was when the row came; NaN if it has not come yet. */
  runLengthAt(row: number): number {
    return row < this.position ? (this.runLengths[row % this.series.capacity] as number) : Number.NaN;
  }

  cycles(): Cycle[] {
    return this.detector.cycles();
  }

  free(): void {
    this.detector.free();
  }
}
