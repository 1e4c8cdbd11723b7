// What a worker sends to be drawn. Its size follows the chart's width, however many rows there are.
import type { Method } from "shiftpoint";
import type { Mode } from "./settings.ts";
import type { Range } from "./view.ts";

/** A colour is a shade on the ramp of classes, or one of the two after them. */
export const SHADES = 24;
export const NO_CLASS = SHADES;
export const NOT_ANALYSED = SHADES + 1;

/** How the user wants the chart drawn. */
export interface Look {
  compact: boolean;
  withoutCycle: boolean;
  /** An automatic axis is logarithmic where one burst would flatten the rest. */
  axis: "automatic" | "linear" | "log";
  plainLine: boolean;
  showsRuns: boolean;
}

export interface FrameRequest extends Look {
  range: Range;
  /** How many columns of pixels the plot has. */
  width: number;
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

export interface Lane {
  name: string;
  trace: Trace;
  /** The values from the lane's foot to its top. Far outliers lie outside. */
  scale: Range;
  /** Whether the traces and the scale hold logarithms to base 10. */
  isLog: boolean;
  /** What the values 0, 1, 2 and so on stand for, in a category or binary channel. */
  labels: string[] | null;
  /** With hindsight only. It leaves out a cycle that is too fine to draw. */
  expected: Trace | null;
  expectsCycle: boolean;
  /** Said after the name. */
  remark: string;
}

/** Cells in rows, from the top left. */
export interface Grid {
  width: number;
  height: number;
  /** Colours, or for shading, from -127 to 127 where 0 is blank. */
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

/** What the live detector believed as the points came. */
export interface Runs {
  trace: Trace;
  longest: number;
  /** For each column of pixels, the ends of the range that held 90% of the posterior over run lengths. */
  likely: { low: Float32Array; high: Float32Array } | null;
}

/** A stretch of the chart, in pixels: an event that came and went, a range that is ignored, or the unconfirmed end. */
export interface Span extends Range {
  kind: "incident" | "ignored" | "recent";
  label: string;
}

export interface Mark {
  x: number;
  /** `null` with hindsight, where there is no moment of confirmation. */
  confirmedX: number | null;
  index: number;
  /** Where it may really have begun, in pixels. */
  interval: Range;
}

/** What is written above a change. */
export interface Label {
  x: number;
  move: string;
  when: string;
}

/** The classes that have one colour. */
export interface LegendEntry {
  colour: number;
  ids: number[];
}

/** One method's picture. */
export interface Frame {
  method: Method;
  mode: Mode;
  style: "dots" | "line" | "wave";
  /** Whether it is one of many, and so is drawn lower. */
  isBrief: boolean;
  /** Whether the classes are of the values with a cycle taken out. */
  isColouredNetOfCycle: boolean;
  range: Range;
  lanes: Lane[];
  strips: Strips | null;
  /** For a waveform, the colours of its classes in their shares. */
  mix: Grid | null;
  /** `null` for a series of the overview, or if the lane is folded away. */
  runs: Runs | null;
  spans: Span[];
  marks: Mark[];
  /** For the largest changes in view, largest first. */
  labels: Label[];
  /** Where the simulator planted changes; `null` for a file. */
  truth: number[] | null;
  /** In the order of the ramp. */
  legend: LegendEntry[];
  /** How many changes there are, in view or not. */
  found: number;
}

/** One row in words. */
export interface Readout {
  when: string;
  colour: number;
  facts: [name: string, value: string][];
}
