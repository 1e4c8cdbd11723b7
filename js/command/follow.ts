// The command on a live feed.
import { Detector } from "../index.js";
import { align } from "../report/align.js";
import { describe, type Finding, type ReportOptions, type SeriesChannel } from "../report/index.js";
import { allowFor } from "../report/options.js";
import { chooseColumns, observationsOf, type Source, split } from "../report/sources.js";
import { formatPlace, formatTime } from "../report/words/times.js";
import type { Table } from "../table/types.js";
import type { Change } from "../types.js";
import type { Flags } from "./flags.js";
import { tablesFrom } from "./lines.js";
import { print, printJson, safe, warn } from "./terminal.js";

/** The fewest recent points kept of each series, for the figures in its sentences. */
const RECENT = 2048;
/** Each has a detector, so a key that never repeats would use up the memory. */
const MOST_SERIES = 10_000;

export async function follow(flags: Flags, onChange: () => void): Promise<void> {
  const { columns: named, together, maxChanges, ...options } = flags.options;
  const feeds = new Map<string, Feed>();
  let names = named;
  let sensitivity: number | undefined;

  for await (const table of tablesFrom(process.stdin, flags.reading)) {
    if (table.columns[0].values.length === 0) continue;
    names ??= columnsToFollow(table);
    if (together && table.guesses.seriesKey) throw new Error("--follow cannot take stacked series --together");
    const apart = split(table, chooseColumns(table, names));
    const sources = together ? [align(apart)] : apart;
    sensitivity ??= allowFor(sources.length, options);

    const found = sources.flatMap((source) => {
      const feed = feeds.get(source.name) ?? new Feed(source, { ...options, sensitivity });
      if (feeds.set(source.name, feed).size > MOST_SERIES) throw new Error(`it has over ${MOST_SERIES} series`);
      return feed.push(source);
    });
    for (const { row, ...finding } of found.sort((a, b) => a.row - b.row)) {
      onChange();
      if (flags.json) printJson(finding);
      else print([safe(table.time ? finding.text : `${finding.text}, at ${finding.when}`)]);
    }
  }
}

/** A number that holds still for the first lines, as a count of errors does, may yet change. */
function columnsToFollow({ columns }: Table): string[] | undefined {
  const followed = columns.filter(
    ({ role, type }) => role === "signal" || (role === "constant" && type !== "category"),
  );
  return followed.length > 0 ? followed.map(({ name }) => name) : undefined;
}

/** One series, with its detector and its recent points. */
class Feed {
  private readonly detector: Detector;
  private readonly recent: (SeriesChannel & { values: (number | string | null)[] })[];
  private readonly times: number[] = [];
  /** The index of the first recent point. */
  private first = 0;
  private hasWarned = false;

  constructor({ channels }: Source, options: ReportOptions) {
    this.detector = new Detector({ ...options, channels: channels.map(({ name, type }) => ({ name, type })) });
    this.recent = channels.map((channel) => ({ ...channel, values: [] }));
  }

  /** The changes that these points confirm, each with the row that confirmed it. */
  push(arrived: Source): (Omit<Finding, "moment"> & { row: number })[] {
    const source = this.inOrder(arrived);
    this.forget();
    const next = this.first + this.recent[0].values.length;
    const { changes } = this.detector.pushMany(observationsOf(source), { time: source.time ?? undefined });
    for (const [place, { values }] of source.channels.entries()) this.recent[place].values.push(...Array.from(values));
    this.times.push(...(source.time ?? []));
    return changes.map((change) => ({
      series: source.name,
      change,
      ...this.word(change),
      row: source.rows[change.detectedAt - next],
    }));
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
    const context = {
      channels: this.recent,
      time: this.times.length > 0 ? this.times : null,
      cycles: this.detector.cycles(),
    };
    const text = describe({ ...change, index: change.index - this.first }, context);
    return {
      text,
      when: change.time === undefined ? formatPlace(change.index, null) : formatTime(change.time, this.times),
    };
  }
}
