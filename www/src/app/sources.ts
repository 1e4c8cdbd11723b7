// Opening a file or an example. Each gets a new worker, and the last one stays until the new one has succeeded.
import type { Scenario } from "shiftpoint";
import type { Guesses } from "shiftpoint/table";
import { EXAMPLES, type Example, settingsOf } from "../model/examples.ts";
import { DEFAULT_SETTINGS, portable, type Settings } from "../model/settings.ts";
import type { FileRequest, SourceRequest } from "../model/source.ts";
import { type Failure, isCancellation, type Remote } from "../worker/remote.ts";
import type { Session } from "../worker/session.ts";
import { analyse } from "./analysis.ts";
import { startSession } from "./calls.ts";
import { play, speedFor } from "./playback.ts";
import { type Origin, state, type Task, update } from "./state.ts";

const USUAL_SEED = 1;
const USUAL_SPAN = 1500;
const FILE_SETTINGS: Settings = { ...DEFAULT_SETTINGS, mode: "hindsight" };

/** Guesses that decide what the columns are. Changing one voids whatever was said about the columns. */
const STRUCTURE: (keyof Guesses)[] = ["format", "encoding", "sheet", "delimiter", "headerRow", "transposed"];

/** The user's choice of method goes with them from one source to the next. */
const carried = (settings: Settings): Settings => ({ ...settings, ...portable(state.settings) });

export function openFile(file: File, title = file.name): Promise<void> {
  return open({ kind: "file", file, overrides: {} }, { title }, carried(FILE_SETTINGS));
}

/** Opens some files as the runs of some benchmarks. Returns false, and shows nothing, if most of them are not that. */
export async function openRuns(runs: Required<FileRequest>["runs"]): Promise<boolean> {
  const probe = startSession();
  const isRuns = await probe.call("areRuns", runs).catch(() => false);
  probe.close();
  const request = { kind: "file" as const, file: runs[0]?.content as File, runs, overrides: {} };
  if (isRuns) await open(request, { title: `${runs.length} files` }, carried(FILE_SETTINGS));
  return isRuns;
}

export function openText(text: string): Promise<void> {
  return openFile(new File([text], "pasted.txt"), "Pasted data");
}

export function openExample(example: string, settings?: Settings): Promise<void> {
  const { file, settings: own, span = USUAL_SPAN, seed = USUAL_SEED, ...caption } = EXAMPLES[example] as Example;
  const request = file ? fetchExample(file) : { kind: "stream" as const, scenario: example as Scenario, seed, span };
  // Only the default method takes a waveform.
  const usual = own?.waveform ? settingsOf(example) : carried(settingsOf(example));
  return open(request, { ...caption, example }, settings ?? usual);
}

async function fetchExample({ url, name }: NonNullable<Example["file"]>): Promise<SourceRequest> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
  return { kind: "file", file: new File([await response.blob()], name), overrides: {} };
}

/** Reads a file again with some guesses overridden. Default: the file on show. */
export async function reread(settled: Guesses, request = state.source?.request, origin = state.origin): Promise<void> {
  if (request?.kind !== "file" || !origin) return;
  const { time, seriesKey, series, types, ...general } = request.overrides;
  const isRestructured = STRUCTURE.some((guess) => guess in settled);
  const kept = isRestructured ? general : "seriesKey" in settled ? { ...general, time, types } : request.overrides;
  const keepsSettings = origin === state.origin && !isRestructured && !("time" in settled);
  const settings = keepsSettings ? state.settings : carried(FILE_SETTINGS);
  return open({ ...request, overrides: { ...kept, ...settled } }, origin, settings);
}

export async function open(
  coming: SourceRequest | Promise<SourceRequest>,
  origin: Origin,
  settings: Settings,
): Promise<void> {
  state.reading?.cancel();
  let session: Remote<Session> | undefined;
  let request: SourceRequest | undefined;
  const task: Task = { label: `Reading ${origin.title}`, done: null, cancel: () => session?.close() };
  update({ reading: task, playing: false });
  try {
    session = startSession();
    session.onProgress = (done) => update({ reading: { ...task, done } });
    request = await coming;
    const source = await session.call("open", request);
    const status = await session.call("status");
    const speed = speedFor(request.kind === "file" ? status.rows : undefined);
    state.session?.close();
    // The analysis is marked as begun, so that nothing takes the new source for one with no results.
    const fresh = {
      subject: null,
      answer: null,
      view: null,
      withoutCycle: false,
      axis: "automatic" as const,
      playing: false,
      reading: null,
      analysing: task,
    };
    update({ session, source, origin, status, settings, speed, ...fresh });
  } catch (error) {
    task.cancel();
    if (state.reading?.cancel === task.cancel) update({ reading: null });
    if (isCancellation(error)) return;
    const unread = request?.kind === "file" ? { request, origin } : undefined;
    return update({ problem: { title: `Could not read ${origin.title}`, failure: error as Failure, unread } });
  }
  const outcome = await analyse();
  if (outcome === "failed") return fallBack(origin);
  const mayMove = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  const isLiveStream = request.kind === "stream" && settings.mode === "live";
  if (isLiveStream && outcome === "done" && mayMove && !state.reading) void play();
}

/** Settings from an address or from the last source may not suit this one. Its own will, and the problem stays. */
async function fallBack({ example }: Origin): Promise<void> {
  const { problem } = state;
  update({ settings: example ? settingsOf(example) : FILE_SETTINGS });
  if ((await analyse()) === "done") update({ problem });
}
