// One series of a live feed, with its detector and its recent points.
import { Detector } from "../index.js";
import { describe, type Finding, type SeriesChannel } from "../report/index.js";
import { observationsOf, type Source } from "../report/sources.js";
import { formatPlace, formatTime } from "../report/words/times.js";
import type { Change, Options } from "../types.js";
import { warn } from "./terminal.js";

/** The fewest recent points kept of each series, for the figures in its sentences. */
const RECENT = 2048;
/** How many changes' dates are kept, to name the one that a later change undoes. */
const RECENT_CHANGES = 64;

export interface Found extends Pick<Finding, "series" | "change" | "text" | "when"> {
  /** The row that confirmed it, and when the change that it undoes began. */
  row: number;
  undoes?: string;
}

export class Feed {
  private readonly detector: Detector;
  private readonly recent: (SeriesChannel & { values: (number | string | null)[] })[];
  private readonly times: number[] = [];
  private readonly dates = new Map<number | undefined, string>();
  /** The index of the first recent point. */
  private first: number;
  private hasWarned = false;

  /** The series was absent from the first `missed` rows. Dates are written in the `timeZone`. */
  constructor(
    { channels }: Source,
    options: Options,
    private readonly missed: number,
    private readonly timeZone?: string,
  ) {
    this.detector = new Detector({ ...options, channels: channels.map(({ name, type }) => ({ name, type })) });
    this.recent = channels.map((channel) => ({ ...channel, values: [] }));
    this.first = missed;
  }

  /** The changes that these points confirm. */
  push(arrived: Source): Found[] {
    const source = this.inOrder(arrived);
    this.forget();
    const next = this.first + this.recent[0].values.length;
    const { changes } = this.detector.pushMany(observationsOf(source), { time: source.time ?? undefined });
    for (const [place, { name, values }] of source.channels.entries()) {
      this.recent[place].name = name;
      this.recent[place].values.push(...Array.from(values));
    }
    this.times.push(...(source.time ?? []));
    return changes.map((own) => {
      const change = later(own, this.missed);
      const words = this.word(change);
      this.dates.set(change.index, words.when);
      if (this.dates.size > RECENT_CHANGES) this.dates.delete(this.dates.keys().next().value);
      return {
        series: source.name,
        change,
        ...words,
        row: source.rows[change.detectedAt - next],
        undoes: this.dates.get(change.reverts),
      };
    });
  }

  /** A detector refuses a time that goes backwards, so a late row counts as of the latest time. */
  private inOrder(source: Source): Source {
    const latest = this.times.at(-1);
    if (!source.time || latest === undefined || source.time[0] >= latest) return source;
    if (!this.hasWarned) warn(`standard input: rows of ${source.name} came out of order, and are taken as they come`);
    this.hasWarned = true;
    return { ...source, time: source.time.map((time) => Math.max(time, latest)) };
  }

  private forget(): void {
    const excess = this.recent[0].values.length - RECENT;
    if (excess < RECENT) return;
    for (const list of [this.times, ...this.recent.map(({ values }) => values)]) list.splice(0, excess);
    this.first += excess;
  }

  private word(change: Change): { text: string; when: string } {
    const { recent: channels, times, timeZone } = this;
    const context = { channels, time: times.length > 0 ? times : null, cycles: this.detector.cycles(), timeZone };
    return {
      text: describe({ ...change, index: change.index - this.first }, context),
      when: change.time === undefined ? formatPlace(change.index, null) : formatTime(change.time, times, timeZone),
    };
  }
}

function later(change: Change, rows: number): Change {
  const { index, interval, detectedAt, reverts } = change;
  return {
    ...change,
    index: index + rows,
    interval: [interval[0] + rows, interval[1] + rows],
    detectedAt: detectedAt + rows,
    ...(reverts !== undefined && { reverts: reverts + rows }),
  };
}
