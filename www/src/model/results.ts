// What a worker says of the results, in words and figures.
import type { Method } from "shiftpoint";
import type { Frame } from "./frame.ts";
import type { Range } from "./view.ts";

/** What happened, for the top of the page and for passing on. */
export interface Answer {
  /** Such as "2 lasting events", or live "3 changes". */
  verdict: string;
  /** The verdict with its punctuation, and then what matters most, if any. */
  headline: [verdict: string, lead: string];
  /** Sentences on cycles, drift, changes that came together, and what was left out. */
  notes: string[];
  /** The first events, or live the largest changes, as dated sentences, and how many more there are. */
  largest: string[];
  others: number;
  /** Whether there is a cycle that the chart can take out. */
  hasCycle: boolean;
}

export interface ListedChange {
  series: string;
  method: Method;
  index: number;
  when: string;
  /** Where it may really have begun; empty if that is known to the row. */
  interval: string;
  /** Such as "commit 3f2a9c1"; empty if the rows have no identifiers. */
  id: string;
  text: string;
  /** Each is empty where it does not apply. */
  shift: string;
  percent: string;
  size: string;
  /** How many points later it was confirmed; `null` with hindsight. */
  delay: number | null;
  evidence: string;
  /** A view of it with some of the segment on each side. */
  surroundings: Range;
}

/** It has the series, date and evidence of its first change, and a view of its whole span there. */
export interface ListedEvent
  extends Pick<ListedChange, "series" | "index" | "when" | "text" | "evidence" | "surroundings"> {
  isLasting: boolean;
  isWorse: boolean;
  /** How long it lasted, if it is over. */
  duration: string;
}

/** One page of the events. */
export interface EventList {
  total: number;
  skipped: number;
  events: ListedEvent[];
}

export interface Order {
  by: "when" | "shift" | "percent" | "size";
  descending: boolean;
}

export interface ChangeQuery {
  page: number;
  order: Order;
  /** `null` for every change. */
  range: Range | null;
}

export interface ChangeList {
  total: number;
  inRange: number;
  /** How many in the range come before those listed. */
  skipped: number;
  changes: ListedChange[];
}

export const CHANGES_PER_PAGE = 25;

/** One series in the overview. */
export interface Card {
  name: string;
  changes: number;
  hasDrifted: boolean;
  /** Its first event, or else its latest points, drift or cycle. */
  text: string;
  frame: Frame;
}

/** One series, or one method, in a saved report. */
export interface Section {
  name: string;
  frame: Frame;
  notes: string[];
  /** The largest, in order of time, and how many more there are. */
  changes: ListedChange[];
  others: number;
}

export interface Sections {
  sections: Section[];
  /** The names of the series that have no section: those that changed less, and those that did not change. */
  lesser: string[];
  quiet: string[];
}

export type ExportKind = "changes" | "rows" | "result";
