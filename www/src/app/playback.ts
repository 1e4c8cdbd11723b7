// Feeding the live detector at the user's pace.
import { analyse } from "./analysis.ts";
import { attempt } from "./calls.ts";
import { isStream, state, update } from "./state.ts";

/** In points a second. */
export const SPEEDS = [2, 10, 60, 300, 2000, 10_000, 100_000];
const STREAM_SPEED = 60;
const LONGEST_REPLAY_SECONDS = 30;
/** After a stall or in a hidden tab, playback goes on from where it was. */
const LONGEST_TICK_SECONDS = 0.25;

const REST_MS = 250;

let isTicking = false;

/** A pace at which a file of this many rows is watchable, or an endless stream. */
export function speedFor(rows: number | undefined): number {
  if (rows === undefined) return STREAM_SPEED;
  return SPEEDS.find((speed) => rows / speed <= LONGEST_REPLAY_SECONDS) ?? Math.max(...SPEEDS);
}

export function isAtEnd(): boolean {
  return !isStream() && (state.settings.mode === "hindsight" || state.status.position >= state.status.rows);
}

/** Plays on, or replays a file that is at its end. */
export async function play(): Promise<void> {
  if (!(await goLive())) return;
  update({ playing: true, stopped: false, ...(isStream() && state.view?.to != null && { view: null, chosen: null }) });
  if (isTicking) return;
  isTicking = true;
  await attempt("Playback stopped", tick);
  isTicking = false;
}

export function pause(): void {
  update({ playing: false });
}

/** A fast stream changes its findings with every frame, which nobody could read. */
export async function restIfPlaying(): Promise<void> {
  if (state.playing) await new Promise((resume) => setTimeout(resume, REST_MS));
}

export function togglePlaying(): void {
  if (state.playing) pause();
  else void play();
}

export async function step(): Promise<void> {
  pause();
  if (await goLive()) await attempt("Could not step", () => advance(1));
}

export async function skipToEnd(): Promise<void> {
  pause();
  await analyse();
}

export async function inject(kind: "change" | "spike"): Promise<void> {
  if (!(await goLive())) return;
  await attempt(`Could not inject a ${kind}`, async () => {
    await state.session?.call("inject", kind);
    if (!state.playing) await advance(1);
  });
}

/** Readies a live analysis with rows still ahead of it, and says whether that worked. */
async function goLive(): Promise<boolean> {
  if (state.settings.mode === "live" && !isAtEnd()) return true;
  update({ settings: { ...state.settings, mode: "live" } });
  return (await analyse(isStream() ? undefined : 0)) === "done";
}

async function advance(rows: number): Promise<void> {
  const { session } = state;
  if (!session || state.analysing) return;
  await session.call("advance", rows);
  update({ status: await session.call("status") });
}

async function tick(): Promise<void> {
  let [last, owed] = [performance.now(), 0];
  while (state.playing) {
    await new Promise(requestAnimationFrame);
    const now = performance.now();
    owed += Math.min((now - last) / 1000, LONGEST_TICK_SECONDS) * state.speed;
    last = now;
    if (owed < 1 || !state.playing) continue;
    await advance(Math.floor(owed));
    owed %= 1;
    if (isAtEnd()) pause();
  }
}
