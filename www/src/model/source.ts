// What the page asks a worker to open, and what it learns in return.
import type { ChannelType, Scenario } from "shiftpoint";
import type { Column, Guesses, Table } from "shiftpoint/table";
import type { Settings } from "./settings.ts";
import type { Range } from "./view.ts";

export interface FileRequest {
  kind: "file";
  file: File;
  /** If the file is one of many that are each a run of some benchmarks, all of them. */
  runs?: { name: string; content: File }[];
  /** The guesses that the user has overridden. */
  overrides: Guesses;
}

export interface StreamRequest {
  kind: "stream";
  scenario: Scenario;
  seed: number;
  /** How many rows are in view until the user zooms. */
  span: number;
}

export type SourceRequest = FileRequest | StreamRequest;

export interface NamedChannel {
  name: string;
  type: ChannelType;
  unit?: string;
}

/** The finest unit that is needed to write the times. */
export type Grain = "year" | "month" | "day" | "minute" | "second" | "millisecond";

export interface Calendar {
  name: string;
  grain: Grain;
  /** The least time between two rows that differ in time. */
  closest: number;
  /** Whether the file wrote its times with no zone, so that none applies. */
  isWallClock: boolean;
  /** The zone in which times are shown. Default: UTC. */
  timeZone?: string;
}

export function hasClock(calendar?: Calendar | null): boolean {
  return /minute|second/.test(calendar?.grain ?? "");
}

export function takesZone(calendar?: Calendar | null): boolean {
  return hasClock(calendar) && !calendar?.isWallClock;
}

/** How a file was read, without its values. */
export interface Reading extends Omit<Table, "columns" | "time"> {
  columns: Omit<Column, "values">[];
}

export interface Source {
  request: SourceRequest;
  calendar: Calendar | null;
  reading: Reading | null;
}

/** What the results on show are of. */
export interface Subject {
  /** As they were carried out. */
  settings: Settings;
  /** How many series were analysed apart. */
  series: number;
  /** Those of the series that is open. An overview has none. */
  channels: NamedChannel[];
  /** The units of all that was analysed, each once, where they are known. */
  units: string[];
}

/** The columns of a file that some settings choose. Where none of their names is known, every signal. */
export function columnsOf({ columns }: Reading, { columns: wanted }: Settings): string[] {
  const kept = columns.filter(({ name, allowedTypes }) => wanted?.includes(name) && allowedTypes.length > 0);
  const chosen = kept.length > 0 || wanted?.length === 0 ? kept : columns.filter(({ role }) => role === "signal");
  return chosen.map(({ name }) => name);
}

/** How far the source and its analysis have got. */
export interface Status {
  /** Where the rows that are kept lie on the time axis. */
  extent: Range;
  /** How many rows there are, or have been. */
  rows: number;
  /** How many of them have been analysed. */
  position: number;
  /** Differs whenever the list of changes does. */
  revision: string;
}
