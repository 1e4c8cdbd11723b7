/** One cell. `null`, `undefined` and `NaN` are missing; strings belong in category channels. */
export type Value = number | boolean | string | null | undefined;

/** One point of a one-channel stream, or one row with a cell for each channel. */
export type Observation = Value | ArrayLike<Value>;

/** Many observations. A `Float64Array` is the fast path; with several channels it is read row by row. */
export type Series = ArrayLike<Observation>;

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
  /** The expected segment length. Default 1e6; for `adaptive` it grows with the stream. */
  lambda?: number;
  /** The concentration of the Chinese-restaurant process. `adaptive` and `paper`. Default 1. */
  alpha?: number;
  /** The number of classes. `fixed` only. Default 10. */
  classes?: number;
  /** Offer a new class at every point, or with the CRP's probability. `paper` only. Default `"always"`. */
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
  /** How many run lengths the posterior keeps. Default 8 for `adaptive`, else 128. */
  maxRuns?: number;
  /** How many classes are kept; the one unused for longest makes room. `adaptive` and `paper`. Default 32. */
  maxClasses?: number;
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
  before: Summary;
  after: Summary;
}

/** A confirmed change. It is final: never moved, withdrawn or reported twice. */
export interface Change {
  /** The first point of the new segment, counting from 0 with missing observations included. */
  index: number;
  /** The point at which the change was confirmed. For `detect`, the last point of the new segment. */
  detectedAt: number;
  /** How strong the evidence is, up to 1. It ranks changes; it is not a calibrated frequency. */
  probability: number;
  /** What moved, strongest first. */
  channels: ChannelChange[];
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

/** What `detect` finds in a whole series. */
export interface Detection extends Batch {
  segments: Segment[];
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
export type Scenario = "steps" | "spread" | "spikes" | "regimes" | "drill" | "trend" | "quiet" | "wide" | "mixed";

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
