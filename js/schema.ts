// The names that JavaScript knows and Rust does not: those of the channels, and of each channel's category codes.
import { tooMany } from "./describe.js";
import { limits } from "./limits.js";
import type { Change, ChannelType, Summary } from "./types.js";

/** One channel, with a code for each category that it has shown. */
export class Column {
  readonly labels: string[] = [];
  private readonly codes = new Map<string, number>();

  constructor(
    readonly type: ChannelType,
    readonly name: string | undefined,
    private readonly position: number,
  ) {}

  /** The channel as an error message names it. */
  title(): string {
    return `channel ${this.position}${this.name === undefined ? "" : ` (${JSON.stringify(this.name)})`}`;
  }

  /** A label's code, which is made when the label is new. */
  code(label: string): number {
    let code = this.codes.get(label);
    if (code === undefined) {
      code = this.labels.length;
      if (code >= limits().categories) throw tooMany(`categories in ${this.title()}`, code + 1, limits().categories);
      this.codes.set(label, code);
      this.labels.push(label);
    }
    return code;
  }

  /** Forgets all but the first `count` labels. */
  truncate(count: number): void {
    for (const label of this.labels.splice(count)) this.codes.delete(label);
  }

  /** Turns the crate's pairs of code and share into shares by label, in place. */
  labelShares(summary: Summary): void {
    if (!summary.shares) return;
    const pairs = summary.shares as unknown as [number, number][];
    summary.shares = Object.fromEntries(pairs.map(([code, share]) => [this.labels[code] ?? code, share]));
  }
}

/** The channels of a stream. It is empty until the options or the first row give them. */
export type Schema = readonly Column[];

export function createSchema(types: readonly ChannelType[], named: readonly { name?: string }[] = []): Schema {
  return types.map((type, position) => new Column(type, named[position]?.name, position));
}

/** Runs `action`. If it throws, the categories that it met are forgotten again. */
export function undoingOnError<T>(schema: Schema, action: () => T): T {
  const counts = schema.map(({ labels }) => labels.length);
  try {
    return action();
  } catch (error) {
    for (const [position, column] of schema.entries()) column.truncate(counts[position] ?? 0);
    throw error;
  }
}

/** Gives a change's channels their names and labels, in place. */
export function labelChange(schema: Schema, change: Change): Change {
  for (const moved of change.channels) {
    const column = schema[moved.channel];
    if (column?.name !== undefined) moved.name = column.name;
    column?.labelShares(moved.before);
    column?.labelShares(moved.after);
  }
  return change;
}

/** Gives the summaries of a class or a segment their labels, in place. */
export function labelSummaries(schema: Schema, { channels }: { channels: Summary[] }): void {
  for (const [position, summary] of channels.entries()) schema[position]?.labelShares(summary);
}

type Names = { name?: string; labels: string[] }[];

/** The names, and that of any time zone, as the note that is saved with a detector. */
export function toNote(schema: Schema, timeZone: string | undefined): string {
  const names: Names = schema.map(({ name, labels }) => ({ name, labels }));
  return JSON.stringify(timeZone === undefined ? names : { names, timeZone });
}

/** What `toNote` wrote. State saved from Rust has no note, and its categories are named by their codes. */
export function fromNote(types: readonly ChannelType[], note: string): { schema: Schema; timeZone?: string } {
  try {
    const read: Names | { names: Names; timeZone?: string } = JSON.parse(note || "[]");
    const { names: saved, timeZone } = Array.isArray(read) ? { names: read, timeZone: undefined } : read;
    const schema = createSchema(types, saved);
    for (const [position, { labels }] of saved.entries()) {
      for (const label of labels) schema[position]?.code(String(label));
    }
    return { schema, timeZone };
  } catch {
    throw new RangeError("the saved detector is damaged: the names of its channels cannot be read");
  }
}
