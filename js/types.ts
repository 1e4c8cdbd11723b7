/** One cell. `null`, `undefined` and `NaN` are missing; strings belong in category channels. */
export type Value = number | boolean | string | null | undefined;

/** One point of a one-channel stream, or one row with a cell for each channel. */
export type Observation = Value | ArrayLike<Value>;

/** Many observations. A `Float64Array` is the fast path; with several channels it is read row by row. */
export type Series = ArrayLike<Observation>;

/** A `Date`, or milliseconds since 1970. */
export type Time = number | Date;

/** The length of a cycle. A number counts points, from 2, and need not be whole. A name needs times. */
export type Period = number | "hour" | "day" | "week" | "month" | "year";

/** Which moves of a level to report. */
export type Direction = "both" | "up" | "down";

/** Any finite number; a whole number from 0; 0, 1 or a boolean; or a string or number used as a label. */
export type ChannelType = "real" | "count" | "binary" | "category";

/** A channel's type, with a name that errors and explanations repeat. */
export interface Channel {
  name?: string;
  type: ChannelType;
}

/** The default, the paper's Algorithm 1, its baseline with K classes, or Adams and MacKay's detector. */
export type Method = "adaptive" | "paper" | "fixed" | "bocpd";

/** Settings for `Detector` and `detect`. An option that the method does not use is an error. */
export interface Options {
  /** Default `"adaptive"`. */
  method?: Method;
  /** From 0 to 1; higher reports more changes, sooner, and more false ones. Default 0.5. */
  sensitivity?: number;
  /** How many real channels, or each channel's type. Default: reals, as wide as the first row. */
  channels?: number | readonly (ChannelType | Channel)[];
  /** The expected segment length. Default 1e6; for `adaptive` it is learned, and about 300. */
  lambda?: number;
  /** The concentration of the Chinese-restaurant process. `adaptive` and `paper`. Default 1. */
  alpha?: number;
  /** The number of classes. `fixed` only. Default 10. */
  classes?: number;
  /**
   * Run the algorithm as printed, offering a new class at every point or with the CRP's probability. `paper` only.
   * Left out, a class is always offered, with a few small departures that find more changes.
   */
  birth?: "always" | "sampled";
  /** Seeds the sampled births of `paper` (default: random) and the first classes of `fixed` (default 0). */
  seed?: number;
  /** The first learning rate of a class's mean. `paper` and `fixed`. Default 1. */
  meanRate?: number;
  /** The first learning rate of a class's variance. `paper` and `fixed`. Default 0.02. */
  varianceRate?: number;
  /** What a class's rates are multiplied by each time it is chosen. `paper` and `fixed`. Default 0.98. */
  rateDecay?: number;
  /** A known centre, for all channels or for each. Not for `adaptive`. Default: estimated. */
  center?: number | readonly number[];
  /** A known standard deviation, for all channels or for each. Not for `adaptive`. Default: estimated. */
  scale?: number | readonly number[];
  /** How many run lengths the posterior keeps. Default 64 for `adaptive` (8 with `waveform`), else 128. */
  maxRuns?: number;
  /** How many classes are kept; the one unused for longest makes room. `adaptive` and `paper`. Default 32. */
  maxClasses?: number;
  /** The cycles that the data follows, or `false` for none. `adaptive` only. Default `"auto"`, which searches. */
  period?: "auto" | false | Period | readonly Period[];
  /** An IANA name, such as "Europe/Berlin". Cycles follow that wall clock. It needs times. `adaptive` only. Default UTC. */
  timeZone?: string;
  /** Report only changes that move a level by at least this, in the data's units. For all channels or for each. */
  minShift?: number | readonly number[];
  /** As `minShift`, but as a share of the level just before: 0.05 is 5%. */
  minRelativeShift?: number | readonly number[];
  /** Which moves of a level to report, for all channels or for each. Default `"both"`. */
  direction?: Direction | readonly Direction[];
  /** The fewest points in a segment, from 2. Anything shorter is passed over as spikes. Default: the detector's choice. */
  minLength?: number;
  /**
   * Look for changes in the shape of a repeating signal. A number sets the window, from 4 points. `adaptive` only, and
   * not with `period`, `minShift`, `minRelativeShift` or `direction`.
   */
  waveform?: boolean | number;
}

/** Settings for `detect`. */
export interface DetectOptions extends Options {
  /** A time for each row. Times may be uneven or repeat, but not go backwards. A `Float64Array` is the fast path. */
  time?: ArrayLike<Time>;
  /** Keep at most this many changes, those that explain the most. */
  maxChanges?: number;
  /** Whether to add `fitted` to the result. Default `false`. */
  fitted?: boolean;
}

/** A real, count or binary channel over some points, in the data's own units. */
export interface NumericSummary {
  /** How many values were present. */
  count: number;
  /** `null` when `count` is 0. For a binary channel, the share of ones. */
  mean: number | null;
  /** `null` when `count` is 0. */
  sd: number | null;
  /** The least-squares rise per point; 0 with fewer than two values. */
  slope: number;
  shares?: undefined;
}

/** A category channel over some points. */
export interface CategorySummary {
  /** How many values were present. */
  count: number;
  /** Each category that occurred, with its share of `count`. */
  shares: Record<string, number>;
  mean?: undefined;
  sd?: undefined;
  slope?: undefined;
}

/** One channel over some points. `shares` is set for a category channel, and `mean` for the rest. */
export type Summary = NumericSummary | CategorySummary;

/** How one channel differs across a change. */
export interface ChannelChange {
  /** The channel's position in a row. */
  channel: number;
  /** The channel's name, if it was given one. */
  name?: string;
  /** What moved most: the mean, the sd, the slope, or the shares of categories or shape of the values. */
  kind: "level" | "spread" | "trend" | "distribution";
  /** The move in level at the change, in the data's units, net of any cycle and trend. Absent for categories. */
  shift?: number;
  /** `shift` as a share of the level just before. Absent if that is about 0. */
  relativeShift?: number;
  before: Summary;
  after: Summary;
}

/** A confirmed change. It is final: never moved, withdrawn or reported twice. */
export interface Change {
  /** The first point of the new segment, counting from 0 with missing observations included. */
  index: number;
  /** The time of `index` in milliseconds since 1970, when times are given. */
  time?: number;
  /** The first and last index of a range that holds the true start 9 times in 10. */
  interval: [number, number];
  /** The point at which the change was confirmed. For `detect`, the last point of the new segment. */
  detectedAt: number;
  /** The posterior probability, under the method's own model, that a segment began at or near `index`. */
  probability: number;
  /** How far the stream moved, in units of its ordinary noise. It ranks changes, across kinds too. */
  size: number;
  /** What moved, strongest first. */
  channels: ChannelChange[];
  /** The `index` of the reported change that this one undoes. */
  reverts?: number;
}

/** The result of one observation. */
export interface Step {
  /** The observation's position in the stream, from 0. */
  index: number;
  /** z*, the observation's class; -1 for a missing observation, and for `bocpd`. */
  class: number;
  /** r*, the points since the first of the current segment, where it is 0. */
  runLength: number;
  /** The change confirmed by this observation, if any. */
  change: Change | null;
}

/** The results of many observations: a class and a run length for each, and the changes confirmed. */
export interface Batch {
  classes: Int32Array;
  runLengths: Uint32Array;
  changes: Change[];
}

/** The points from `start` up to, but not including, `end`. */
export interface Segment {
  start: number;
  end: number;
  /** Shared by segments that return to the same state; numbered from 0 in order of first appearance. */
  regime: number;
  /** A summary of each channel. */
  channels: Summary[];
}

/** A cycle that a channel follows. */
export interface Cycle {
  /** The channel's position in a row. */
  channel: number;
  /** The length in points. It need not be whole. */
  period: number;
  /** The length in milliseconds, when times are given. */
  duration?: number;
}

/** What the model expects of each cell, row by row like a flat series, in the data's units. Categories have `NaN`. */
export interface Fitted {
  /** The expected value, with its trend and cycle. */
  expected: Float64Array;
  /** The part of `expected` that is the cycle. */
  cycle: Float64Array;
}

/** What `detect` finds in a whole series. */
export interface Detection extends Batch {
  segments: Segment[];
  /** The cycles that were found or given, by channel and then shortest first. */
  cycles: Cycle[];
  /** The expected values, if the option `fitted` asks for them. */
  fitted?: Fitted;
}

/** The run lengths that the detector keeps, shortest first, with probabilities that sum to 1. */
export interface Posterior {
  runLengths: Uint32Array;
  probabilities: Float64Array;
}

/** A latent class. */
export interface ClassSummary {
  /** The number that `Step.class` and `Batch.classes` give. It is never reused. */
  id: number;
  /** How many observations joined the class. */
  size: number;
  /** The class's parameters for each channel, in the data's own units. */
  channels: Summary[];
}

/** The simulated streams. */
export type Scenario =
  | "steps"
  | "spread"
  | "spikes"
  | "regimes"
  | "drill"
  | "trend"
  | "quiet"
  | "wide"
  | "mixed"
  | "cyclic"
  | "wandering"
  | "waveform";

/** Settings for a `Simulator`. */
export interface SimulatorOptions {
  /** One of `scenarios`. */
  scenario: Scenario | (string & {});
  /** The same seed gives the same stream. Default: random. */
  seed?: number;
}

/** Settings for `simulate`. */
export interface SimulateOptions extends SimulatorOptions {
  /** How many observations. Default 2,000. */
  length?: number;
}

/** Simulated observations with their planted truth. */
export interface Simulation {
  /** A `Float64Array` for one channel, else an array of rows in which `null` is a gap. */
  values: Float64Array | Value[][];
  /** The first index of each new segment, counted from the start of the stream. */
  changes: number[];
  /** The stream's channels, ready to pass as the `channels` option. */
  channels: Required<Channel>[];
}
