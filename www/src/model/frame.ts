// What a worker sends to be drawn. Its size follows the chart's width, however many rows there are.
import type { Method } from "shiftpoint";
import type { Mode } from "./settings.ts";
import type { Range } from "./view.ts";

/** A colour is a place in the palette of classes, or one of the two after them. */
export const CLASS_COLOURS = 8;
export const NO_CLASS = CLASS_COLOURS;
export const NOT_ANALYSED = CLASS_COLOURS + 1;

export interface FrameRequest {
  range: Range;
  /** How many columns of pixels the plot has. */
  width: number;
  compact: boolean;
}

/** Rows in order. Where they outnumber the pixels, a sample that keeps each column's lowest and highest. */
export interface Trace {
  /** In pixels from the plot's left edge. */
  x: Float32Array;
  /** NaN is a gap. */
  values: Float64Array;
  colours: Uint8Array;
  isSample: boolean;
}

/** A straight line through one segment. */
export interface Fit {
  x: Range;
  values: Range;
}

export interface Lane {
  name: string;
  trace: Trace;
  /** The values from the lane's foot to its top. Far outliers lie outside. */
  scale: Range;
  /** What the values 0, 1, 2 and so on stand for, in a category or binary channel. */
  labels: string[] | null;
  fits: Fit[];
}

/** Cells in rows, from the top left. */
export interface Grid {
  width: number;
  height: number;
  /** From -127 to 127, where 0 is blank. */
  cells: Int8Array;
}

/** The compact view: a row of cells for each channel, by distance from its mean. */
export interface Strips {
  names: string[];
  total: number;
  grid: Grid;
  /** The class colour of each column of pixels. */
  ribbon: Uint8Array;
}

export interface Runs {
  trace: Trace;
  longest: number;
  posterior: Grid;
}

export interface Mark {
  x: number;
  /** `null` with hindsight, where there is no moment of confirmation. */
  confirmedX: number | null;
  index: number;
}

export interface LegendEntry {
  id: number;
  colour: number;
}

/** One method's picture. */
export interface Frame {
  method: Method;
  mode: Mode;
  range: Range;
  lanes: Lane[];
  strips: Strips | null;
  runs: Runs;
  marks: Mark[];
  /** Where the simulator planted changes; `null` for a file. */
  truth: number[] | null;
  legend: { classes: LegendEntry[]; others: number };
  /** Totals, in view or not. `null` until there is a result. */
  found: { changes: number; classes: number } | null;
}

/** One row in words. */
export interface Readout {
  when: string;
  colour: number;
  facts: [name: string, value: string][];
}

export interface ListedChange {
  method: Method;
  index: number;
  when: string;
  /** What moved, strongest first. */
  sentences: string[];
  /** How many points later it was confirmed; `null` with hindsight. */
  delay: number | null;
  probability: number;
  /** A view of it with some of the segment on each side. */
  surroundings: Range;
}

export interface ChangeList {
  total: number;
  /** How many come before those listed. */
  skipped: number;
  changes: ListedChange[];
}

export const CHANGES_PER_PAGE = 50;

export type ExportKind = "changes" | "rows" | "result";
