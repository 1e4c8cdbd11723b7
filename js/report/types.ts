import type { Change, ChannelType, Cycle, Detection, DetectOptions, Time } from "../types.js";

/**
 * Settings for `analyse`: those of `detect`, less the channels and times, which the table gives. Where an option takes
 * a value for each channel, it takes one for each column analysed.
 */
export interface ReportOptions extends Omit<DetectOptions, "channels" | "time"> {
  /** The names of the columns to analyse. Default: every signal. */
  columns?: readonly string[];
  /** Whether one detector takes all the series as its channels. Default false: each has a detector of its own. */
  together?: boolean;
  /** Report only from this time on, or from the row with this identifier, such as a commit. Earlier rows still teach. */
  since?: Time | string;
  /** Report only changes that begin in this many last points of a series. */
  last?: number;
  /** Ranges of times or of identifiers, with both their ends, whose rows count as missing. With no times, of indices. */
  ignore?: readonly (readonly [from: Time | string, to: Time | string])[];
  /** The columns in which a fall is for the worse. In the others a rise is, unless the unit is a rate such as ops/s. */
  higherIsBetter?: readonly string[];
  /** Report at most this many changes in all, the largest. */
  maxChanges?: number;
  /** Called after each series, with a share that rises to 1. */
  onProgress?: (done: number) => void;
}

/** What `analyse` finds in a table. It is plain data, so a worker can post it. */
export interface Report {
  /** What happened: the events that still hold and then those that are over, each largest first. */
  events: ReportEvent[];
  /** Every change reported, largest first. */
  findings: Finding[];
  /** Those that changed, by their largest change; then those that drifted; then the rest, in the table's order. */
  series: SeriesResult[];
  /** The name of the column of commits or other identifiers, if the table has one. */
  identifier?: string;
}

/** Where something began, if the table has a column of commits or other identifiers. */
export interface Identified {
  id?: string;
  /** The first and last identifier of a range that holds the true start 9 times in 10. */
  idRange?: [first: string, last: string];
}

/** The changes that began together, in any series, with those that undid them. */
export interface ReportEvent extends Identified {
  findings: Finding[];
  /** It has recovered if every one of its series came back. */
  status: "lasting" | "recovered";
  /** Whether a level moved for the worse. In a lasting event, only the moves that still hold count. */
  regression: boolean;
  /** Such as "p95 and p50 were 18% higher for 14 days from 1 Apr 2025, and have recovered". */
  text: string;
  /** Where it lies in each of its series. A level that flipped has one for each flip. */
  spans: EventSpan[];
}

/** The points of one series that an event covers. */
export interface EventSpan {
  /** The `name` of the series. */
  series: string;
  start: number;
  /** The index from which it is over, and how long it lasted, such as "14 days". Both are absent while it holds. */
  end?: number;
  duration?: string;
}

/** The figures in a change's sentence. Each is absent if the sentence does not give it. */
export interface Figures {
  levels?: [from: number, to: number];
  /** The move in level, with its sign. There is none where it would mislead, as for a temperature or a level near 0. */
  percent?: number;
  /** Those of a turn, in the sentence's unit of time. One that it calls flat is 0. */
  slopes?: [before: number, after: number];
}

/** One change in one series. */
export interface Finding extends Identified {
  /** The `name` of the series. */
  series: string;
  /** One of that series' `changes`. */
  change: Change;
  /** Such as "p95 rose 25%, from 149 to 186 ms, on 3 Mar 2024 at 14:00". */
  text: string;
  /** The date alone, such as "3 Mar 2024, 14:00"; or "point 300" in a table with no times. */
  when: string;
  /** Shared by findings whose intervals overlap, so that they may be one event. Numbered from 0, largest first. */
  moment: number;
}

/** One column of a table, or its part in one stacked series. */
export interface SeriesChannel {
  /** Unique in the report: the column's name, after that of the stacked series if any, as in "JFK: passengers". */
  name: string;
  /** The name of the table's column. */
  column: string;
  type: ChannelType;
  /** Such as "ms", where the table gives it. */
  unit?: string;
  /** A value for each point. Numbers are a `Float64Array` with NaN for missing; categories are strings or `null`. */
  values: ArrayLike<number | string | null>;
}

/**
 * What one detector was given, and what `detect` found. `changes` holds only those that are reported, oldest first.
 * `segments` covers the whole series, so it is also cut at the changes that `since`, `last` and `maxChanges` leave out.
 */
export interface SeriesResult extends Detection {
  /** The name of its channel, or "all series" if it has several. */
  name: string;
  /** One, unless `together` is set. */
  channels: SeriesChannel[];
  /** Each point's time, in milliseconds since 1970; `null` if the table has none. */
  time: Float64Array | null;
  /** Each point's row in the table. Where stacked series are taken together, the first of the rows that share it. */
  rows: Uint32Array;
  /** Such as "load repeats every day and every week"; `null` if no cycle was found. */
  cycleText: string | null;
  /** Such as "heap drifted up 80%, from 210 to 378 MB, with no single change"; `null` unless it moved far beyond its changes. */
  driftText: string | null;
  /** Such as "the last 3 points are 5 times what is expected: too few to confirm"; `null` if they are as expected. */
  latestText: string | null;
  /** The index of the first of those points. */
  latestStart: number | null;
  /** What happened in this series, told with no regard to the others. */
  events: ReportEvent[];
  /** The zone in which `time` is written as dates. It is absent for UTC, and for times that are on the wall clock already. */
  timeZone?: string;
}

/** What `describe` may know of the series that changed. The more it has, the more it says. A `SeriesResult` will do. */
export interface ChangeContext {
  /** Each channel, in order. `values` must begin at index 0; it lets a change of shape be put in figures. */
  channels?: readonly Partial<SeriesChannel>[];
  /** Each point's time, from index 0. With it, a slope is per hour, day or year, and not per point. */
  time?: ArrayLike<number> | null;
  /** The cycles found, so that a cycle is not taken for a slope or for noise. */
  cycles?: readonly Cycle[];
  /** The IANA name of the zone in which dates are written. Default UTC. */
  timeZone?: string;
  /** Whether the sentence ends with the date, if the change has one. Default true. */
  dated?: boolean;
}
