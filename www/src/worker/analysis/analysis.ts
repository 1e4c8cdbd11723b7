import { type Detection, Detector } from "shiftpoint";
import type { MethodOptions, Mode } from "../../model/settings.ts";
import { observations, type Series } from "../data/series.ts";
import { Labels } from "./labels.ts";
import { PosteriorLog } from "./posterior.ts";

/** One method's pass over a series. */
export class Analysis {
  readonly options: MethodOptions;
  readonly labels: Labels;
  readonly posteriors: PosteriorLog;
  /** The next row for the detector. */
  position: number;
  private readonly detector: Detector;

  constructor(
    readonly series: Series,
    options: MethodOptions,
    readonly mode: Mode,
  ) {
    this.options = { ...options, channels: series.describe() };
    this.detector = new Detector(this.options);
    this.position = series.first;
    this.labels = new Labels(series.first, series.capacity);
    this.posteriors = new PosteriorLog(series.first, series.capacity);
  }

  /** Feeds the detector up to the row `end`, stopping wherever the posterior is due to be logged. */
  advanceTo(end: number): void {
    while (this.position < end) {
      const due = this.posteriors.nextRow + 1;
      const stop = Math.min(end, due);
      const batch = this.detector.pushMany(observations(this.series.channels, this.position, stop));
      if (this.mode === "live") this.labels.append(batch);
      if (stop === due) this.posteriors.append(this.detector.posterior());
      this.position = stop;
    }
  }

  /** Takes the result of `detect`. */
  conclude(detection: Detection): void {
    this.labels.append(detection);
  }

  free(): void {
    this.detector.free();
  }
}
