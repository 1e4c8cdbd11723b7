// Everything that the page shows, and a way to hear when it changes.
import type { Caption } from "../model/examples.ts";
import type { Look } from "../model/frame.ts";
import type { Answer } from "../model/results.ts";
import { DEFAULT_SETTINGS, type Settings } from "../model/settings.ts";
import type { Calendar, FileRequest, Source, Status, Subject } from "../model/source.ts";
import type { View } from "../model/view.ts";
import type { Failure, Remote } from "../worker/remote.ts";
import type { Session } from "../worker/session.ts";

/** Work in a worker that the user can cancel. */
export interface Task {
  label: string;
  done: number | null;
  cancel(): void;
}

export interface Problem {
  title: string;
  failure: Failure;
  /** The file that could not be read, for another try with an option settled. */
  unread?: { request: FileRequest; origin: Origin };
}

/** Where a source came from. */
export interface Origin extends Caption {
  /** Its key among the examples, if it is one. */
  example?: string;
}

export interface State extends Look {
  session: Remote<Session> | null;
  source: Source | null;
  origin: Origin | null;
  status: Status;
  settings: Settings;
  /** `null` until the source has a result. */
  subject: Subject | null;
  answer: Answer | null;
  reading: Task | null;
  analysing: Task | null;
  /** Whether the last analysis was cancelled. */
  stopped: boolean;
  problem: Problem | null;
  playing: boolean;
  /** Points a second. */
  speed: number;
  /** `null` until the user zooms or pans. */
  view: View | null;
  /** The index of the change chosen in the table. */
  chosen: number | null;
}

const current: State = {
  session: null,
  source: null,
  origin: null,
  status: { extent: { from: 0, to: 1 }, rows: 0, position: 0, revision: "" },
  settings: DEFAULT_SETTINGS,
  subject: null,
  answer: null,
  reading: null,
  analysing: null,
  stopped: false,
  problem: null,
  playing: false,
  speed: 60,
  view: null,
  compact: false,
  withoutCycle: false,
  axis: "automatic",
  plainLine: false,
  showsRuns: true,
  chosen: null,
};

export const state: Readonly<State> = current;

const watchers: { keys: (keyof State)[]; react: () => void }[] = [];

export function update(patch: Partial<State>): void {
  const changed = (Object.keys(patch) as (keyof State)[]).filter((key) => patch[key] !== current[key]);
  Object.assign(current, patch);
  for (const { keys, react } of watchers) if (keys.some((key) => changed.includes(key))) react();
}

/** Calls `react` now, and whenever one of these parts of the state changes. */
export function watch(keys: (keyof State)[], react: () => void): void {
  watchers.push({ keys, react });
  react();
}

/** As `watch`, but only for some settings, so that a field is not overwritten while the user types in it. */
export function watchSetting(names: (keyof Settings)[], react: () => void): void {
  let last: string | undefined;
  watch(["settings"], () => {
    const values = JSON.stringify(names.map((name) => state.settings[name]));
    if (values !== last) react();
    last = values;
  });
}

export function isOverview(): boolean {
  return state.subject !== null && state.subject.series > 1 && state.subject.channels.length === 0;
}

export function isStream(): boolean {
  return state.source?.request.kind === "stream";
}

export const LOOK: (keyof Look)[] = ["compact", "withoutCycle", "axis", "plainLine", "showsRuns"];

export function lookOnShow(): Look {
  const { compact, withoutCycle, axis, plainLine, showsRuns } = state;
  return { compact, withoutCycle, axis, plainLine, showsRuns };
}

/** The source's calendar, in the zone of the results on show. */
export function calendarOnShow(): Calendar | null {
  const { source, subject } = state;
  return source?.calendar ? { ...source.calendar, timeZone: subject?.settings.timeZone } : null;
}
