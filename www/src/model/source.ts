// What the page asks a worker to open, and what it learns in return.
import type { ChannelType, Scenario } from "shiftpoint";
import type { Column, Guesses, Table } from "shiftpoint/table";
import type { Range } from "./view.ts";

export interface FileRequest {
  kind: "file";
  file: File;
  /** The guesses that the user has overridden. */
  overrides: Guesses;
  /** The columns to analyse. Default: every signal. */
  columns?: string[];
}

export interface StreamRequest {
  kind: "stream";
  scenario: Scenario;
  seed: number;
}

export type SourceRequest = FileRequest | StreamRequest;

export interface NamedChannel {
  name: string;
  type: ChannelType;
}

/** The finest unit that the times use. */
export type Grain = "year" | "month" | "day" | "minute" | "second" | "millisecond";

export interface Calendar {
  name: string;
  grain: Grain;
  /** What one row stands for, such as "day"; "point" if the rows are not evenly spaced. */
  step: string;
}

/** How a file was read, without its values. */
export interface Reading extends Omit<Table, "columns" | "time"> {
  columns: Omit<Column, "values">[];
}

export interface Source {
  /** As it was carried out, so it includes a series that the page picked. */
  request: SourceRequest;
  channels: NamedChannel[];
  calendar: Calendar | null;
  reading: Reading | null;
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
