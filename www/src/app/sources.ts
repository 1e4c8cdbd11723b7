// Opening a file or an example. Each gets a new worker, and the last one stays until the new one has succeeded.
import type { Scenario } from "shiftpoint";
import type { Guesses } from "shiftpoint/table";
import { DATA_SETS, STREAMS } from "../model/examples.ts";
import type { SourceRequest } from "../model/source.ts";
import { type Failure, isCancellation, type Remote } from "../worker/remote.ts";
import type { Session } from "../worker/session.ts";
import { analyse } from "./analysis.ts";
import { attempt, startSession } from "./calls.ts";
import { play, speedFor } from "./playback.ts";
import { type Origin, state, type Task, update } from "./state.ts";
import { prefersCompact } from "./viewport.ts";

const SEED = 1;

/** Guesses that decide what the columns are. Changing one voids whatever was said about the columns. */
const STRUCTURE: (keyof Guesses)[] = ["format", "encoding", "sheet", "delimiter", "headerRow", "transposed"];

export function openFile(file: File): Promise<void> {
  return open({ kind: "file", file, overrides: {} }, { title: file.name });
}

export function openText(text: string): Promise<void> {
  return openFile(new File([text], "Pasted data"));
}

export async function openExample(example: string): Promise<void> {
  const dataSet = DATA_SETS[example];
  if (!dataSet) {
    const scenario = example as Scenario;
    return open({ kind: "stream", scenario, seed: SEED }, { title: example, ...STREAMS[example], example });
  }
  const { url, name, overrides = {}, columns, ...caption } = dataSet;
  await attempt(`Could not load ${caption.title}`, async () => {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
    const file = new File([await response.blob()], name);
    await open({ kind: "file", file, overrides, columns }, { ...caption, example });
  });
}

/** Reads a file again with some guesses overridden. Default: the file on show. */
export async function reread(settled: Guesses, request = state.source?.request, origin = state.origin): Promise<void> {
  if (request?.kind !== "file" || !origin) return;
  const { time, seriesKey, series, types, ...general } = request.overrides;
  if (STRUCTURE.some((guess) => guess in settled)) {
    return open({ kind: "file", file: request.file, overrides: { ...general, ...settled } }, origin);
  }
  const kept = "seriesKey" in settled ? { ...general, time, types } : request.overrides;
  return open({ ...request, overrides: { ...kept, ...settled } }, origin);
}

async function open(request: SourceRequest, origin: Origin): Promise<void> {
  state.reading?.cancel();
  let session: Remote<Session> | undefined;
  const task: Task = { label: `Reading ${origin.title}`, done: null, cancel: () => session?.close() };
  update({ reading: task, playing: false });
  try {
    session = startSession();
    session.onProgress = (done) => update({ reading: { ...task, done } });
    const source = await session.call("open", request);
    const status = await session.call("status");
    const isSame = origin === state.origin;
    const mode = isSame ? state.settings.mode : request.kind === "file" ? "hindsight" : "live";
    state.session?.close();
    update({
      session,
      source,
      origin,
      status,
      settings: { ...state.settings, mode },
      speed: speedFor(request.kind === "file" ? status.rows : undefined),
      compact: prefersCompact(source.channels.length),
      view: null,
      playing: false,
      reading: null,
    });
  } catch (error) {
    task.cancel();
    if (state.reading?.cancel === task.cancel) update({ reading: null });
    if (isCancellation(error)) return;
    const unread = request.kind === "file" ? { request, origin } : undefined;
    return update({ problem: { title: `Could not read ${origin.title}`, failure: error as Failure, unread } });
  }
  const outcome = await analyse();
  const mayMove = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  if (request.kind === "stream" && outcome === "done" && mayMove && !state.reading) void play();
}
