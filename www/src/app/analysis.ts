// Running the detector on the source with the current settings.
import type { Settings } from "../model/settings.ts";
import { attempt } from "./calls.ts";
import { isStream, state, type Task, update } from "./state.ts";
import { prefersCompact } from "./viewport.ts";

export function changeSettings(patch: Partial<Settings>): Promise<void> {
  const settings = { ...state.settings, ...patch };
  const isMidway = !isStream() && state.status.position < state.status.rows && !state.analysing && !state.stopped;
  update({ settings, playing: state.playing && settings.mode === "live" });
  return analyse(isMidway ? state.status.position : undefined);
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
export async function analyse(end?: number): Promise<void> {
  const { session, settings } = state;
  if (!session) return;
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
  await attempt("Could not run with these settings", () => session.call("analyse", settings, end));
  await attempt("Could not get the results", async () => update({ status: await session.call("status") }));
  if (isLatest()) update({ analysing: null });
}
