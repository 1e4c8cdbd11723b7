// The command on a live feed.
import { align } from "../report/align.js";
import { allowFor, isLearned } from "../report/options.js";
import { Scope } from "../report/scope.js";
import { chooseColumns, columnNamed, findColumn, isPresent, type Source, split } from "../report/sources.js";
import { quoted } from "../table/report.js";
import type { Column, Table } from "../table/types.js";
import { Feed, type Found } from "./feed.js";
import type { Flags } from "./flags.js";
import { MOST_SERIES } from "./line-reader.js";
import { tablesFrom } from "./lines.js";
import { placesIn } from "./places.js";
import { print, printJson, safe, warn } from "./terminal.js";

export async function follow(flags: Flags, onFailure: () => void): Promise<void> {
  const feeds = new Feeds(flags);
  let latest: Table | undefined;
  for await (const table of tablesFrom(process.stdin, flags.reading)) {
    if (!latest) checkNamed(table, flags.options.columns ?? []);
    latest = table;
    for (const { row, undoes, ...finding } of feeds.push(table).sort((a, b) => a.row - b.row)) {
      if (flags.failOnChange) onFailure();
      const text = table.time ? finding.text : `${finding.text}, at ${finding.when}`;
      if (flags.json) printJson(finding);
      else print([safe(undoes ? `${text}, which undoes the change of ${undoes}` : text)]);
    }
  }
  // This throws if a column that was named never came, or if nothing was there to follow.
  if (latest) chooseColumns(latest, flags.options.columns);
}

/** A field of a record may yet come, but a column under a heading cannot. */
function checkNamed({ columns, guesses }: Table, names: readonly string[]): void {
  for (const name of names.filter((name) => !findColumn(columns, name))) {
    if (guesses.format === "delimited") columnNamed(columns, name);
    warn(`standard input: no line has had the field ${quoted(name)} yet`);
  }
}

const withoutEnding = (text: string, ending: string) => (text.endsWith(ending) ? text.slice(0, -ending.length) : text);

/** A feed for each series, from when it first appears. */
class Feeds {
  private readonly feeds = new Map<string, Feed>();
  private rows = 0;
  /** How many series there were at first, and the labels that every row had while there was no key. */
  private count = 0;
  private constants = new Set<unknown>();
  /** With `--together`, the columns of the one detector, and those that came too late for it. */
  private joint?: string[];
  private readonly late = new Set<string>();

  constructor(private readonly flags: Flags) {}

  push(table: Table): Found[] {
    const { together } = this.flags.options;
    const [length, isStacked] = [table.columns[0].values.length, Boolean(table.guesses.seriesKey)];
    if (together && isStacked) throw new Error("--follow cannot take stacked series --together");
    if (length === 0) return [];
    const [columns, scope] = [this.columnsOf(table), new Scope(table, placesIn(table, this.flags))];
    const apart = split(table, columns).map((source) => scope.masked(source));
    const sources = together && apart.length > 0 ? [align(apart)] : apart;
    this.count ||= sources.length;
    if (!isStacked)
      this.constants = new Set(table.columns.flatMap(({ role, values }) => (role === "constant" ? values[0] : [])));
    const found = sources.flatMap((source) => this.feedOf(source, table).push(source));
    this.rows += isStacked ? 0 : length;
    return found;
  }

  private columnsOf(table: Table): Column[] {
    const { columns: names, together } = this.flags.options;
    const named =
      names &&
      chooseColumns(
        table,
        names.filter((name) => findColumn(table.columns, name)),
      );
    const columns =
      named?.filter(({ role }) => role !== "empty") ?? table.columns.filter(({ role }) => role === "signal");
    if (!together || columns.length === 0) return columns;
    this.joint ??= columns.map(({ name }) => name);
    for (const { name, values } of columns) {
      if (this.joint.includes(name) || this.late.has(name) || !Array.from(values).some(isPresent)) continue;
      this.late.add(name);
      warn(`standard input: the field ${quoted(name)} came too late to be followed --together`);
    }
    return chooseColumns(table, this.joint);
  }

  private feedOf(source: Source, table: Table): Feed {
    const { columns, together, maxChanges, last, higherIsBetter, timeZone: zone, ...options } = this.flags.options;
    const { column } = source.channels[0];
    // A series' name drops that of its column while it has only one, and has no label until a second series comes.
    const label = table.guesses.seriesKey ? withoutEnding(source.name, `: ${column}`) : "";
    const [id, unlabelled] = [label, ""].map((one) => JSON.stringify([one, column]));
    let feed = this.feeds.get(id) ?? (this.constants.has(label) ? this.feeds.get(unlabelled) : undefined);
    if (!feed) {
      const sensitivity = allowFor(Math.max(this.count, this.feeds.size + 1), options);
      const timeZone = table.isWallClock ? undefined : zone;
      feed = new Feed(
        source,
        { ...options, sensitivity, timeZone: isLearned(options) ? timeZone : undefined },
        label ? 0 : this.rows,
        timeZone,
      );
    }
    if (this.feeds.set(id, feed).size > MOST_SERIES) throw new Error(`it has over ${MOST_SERIES} series`);
    return feed;
  }
}
