import { type Batch, type Cycle, Detector, type Options } from "shiftpoint";
import { observations, type Series } from "../data/series.ts";
import { PosteriorLog } from "./posterior.ts";

/** A detector that is fed a series in order, with a log of its posterior. */
export class LivePass {
  readonly posteriors: PosteriorLog;
  /** The next row for the detector. */
  position: number;
  private readonly detector: Detector;

  constructor(
    private readonly series: Series,
    options: Options,
    private readonly onBatch: (batch: Batch) => void,
  ) {
    this.detector = new Detector({ ...options, channels: series.channels.map(({ name, type }) => ({ name, type })) });
    this.position = series.first;
    this.posteriors = new PosteriorLog(series.first, series.capacity);
  }

  /** Feeds the detector up to the row `end`, stopping wherever the posterior is due to be logged. */
  advanceTo(end: number): void {
    const { series, detector, posteriors } = this;
    while (this.position < end) {
      const due = posteriors.nextRow + 1;
      const stop = Math.min(end, due);
      const time = series.time?.values.subarray(this.position, stop);
      this.onBatch(detector.pushMany(observations(series.channels, this.position, stop), { time }));
      if (stop === due) posteriors.append(detector.posterior());
      this.position = stop;
    }
  }

  cycles(): Cycle[] {
    return this.detector.cycles();
  }

  free(): void {
    this.detector.free();
  }
}
