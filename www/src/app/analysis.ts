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

/** A replay keeps its place. Settings that the package refuses are put back. */
export async function changeSettings(patch: Partial<Settings>): Promise<void> {
  const { settings: before, status, analysing, stopped } = state;
  const settings = { ...before, ...patch };
  const isReplaying = !isStream() && before.mode === "live" && !stopped;
  const place = analysing ? goal : status.position;
  update({ settings, playing: state.playing && settings.mode === "live" });
  const outcome = await analyse(isReplaying ? place : undefined);
  if (outcome === "failed" && state.settings === settings) update({ settings: before });
}

export async function chooseColumns(columns: string[]): Promise<void> {
  const { session, source } = state;
  if (!session || source?.request.kind !== "file") return;
  const request = { ...source.request, columns };
  await attempt("Could not change the columns", async () => {
    const channels = await session.call("choose", columns);
    update({ source: { ...source, request, channels }, compact: prefersCompact(channels.length), playing: false });
    await analyse();
  });
}

/** Starts afresh. A live analysis stops at the row `end`. */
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
  const outcome = await attempt("Could not run with these settings", () => session.call("analyse", settings, end));
  await attempt("Could not get the results", async () => update({ status: await session.call("status") }));
  if (isLatest()) update({ analysing: null });
  return outcome;
}
