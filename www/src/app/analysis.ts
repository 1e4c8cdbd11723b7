// Running the detector on the source with the current settings.
import type { Settings } from "../model/settings.ts";
import { attempt, type Outcome } from "./calls.ts";
import { isStream, state, type Task, update } from "./state.ts";
import { prefersCompact } from "./viewport.ts";

/** Most analyses end within this time, and showing their first steps would only flicker. */
const BRIEF_MS = 300;

let startedAt = 0;
/** The row at which the analysis in hand will stop, if not the last. */
let goal: number | undefined;

export function hasJustStarted(): boolean {
  return state.analysing !== null && performance.now() - startedAt < BRIEF_MS;
}

export function changeSettings(patch: Partial<Settings>): Promise<void> {
  return replaceSettings({ ...state.settings, ...patch });
}

/** A replay keeps its place, and the chart its view, unless the series is another. */
export async function replaceSettings(settings: Settings): Promise<void> {
  const { settings: before, status, analysing, stopped } = state;
  const isSameSeries = settings.series === before.series && settings.together === before.together;
  const isReplaying = isSameSeries && !isStream() && before.mode === "live" && !stopped;
  const place = analysing ? goal : status.position;
  const playing = state.playing && isSameSeries && settings.mode === "live";
  update({ settings, playing, ...(!isSameSeries && { view: null }) });
  await analyse(isReplaying ? place : undefined);
}

/** Starts afresh. A live analysis stops at the row `end`. If it fails or is cancelled, the settings are put back. */
export async function analyse(end?: number): Promise<Outcome> {
  const { session, settings } = state;
  if (!session) return "cancelled";
  goal = end;
  startedAt = performance.now();
  const cancel = () => {
    update({ stopped: true, playing: false });
    void attempt("Could not cancel", () => session.call("cancel"));
  };
  const task: Task = { label: "Finding changes", done: null, cancel };
  const isLatest = () => state.analysing?.cancel === cancel;
  session.onProgress = (done) => {
    if (isLatest()) update({ analysing: { ...task, done } });
  };
  update({ analysing: task, stopped: false, problem: null, chosen: null });
  const outcome = await attempt("Could not run with these settings", async () => {
    const subject = await session.call("prepare", settings);
    const status = await session.call("status");
    const { length } = subject.channels;
    const compact = length === state.subject?.channels.length ? state.compact : prefersCompact(length);
    update({ subject, status, compact, ...(length === 0 && { playing: false }) });
    if (isLatest() && !state.stopped) await session.call("catchUp", subject.settings.mode === "live" ? end : undefined);
  });
  await attempt("Could not get the results", async () => update({ status: await session.call("status") }));
  if (!isLatest()) return "cancelled";
  const onShow = state.subject?.settings ?? settings;
  const differs = JSON.stringify(onShow) !== JSON.stringify(state.settings);
  update({ analysing: null, ...(differs && { settings: onShow }) });
  return outcome;
}
