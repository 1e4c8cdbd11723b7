import { type Detection, detect, type Options } from "shiftpoint";
import { type Column, observations, type Series } from "../data/series.ts";
import { Remote } from "../remote.ts";
import type { Session } from "../session.ts";

/** `detect` cannot be interrupted, so it runs in a second worker, which can be ended without losing the file. */
export async function detectAside(series: Series, options: Options, signal: AbortSignal): Promise<Detection> {
  const worker = new Remote<Session>(location.href);
  const close = () => worker.close();
  signal.addEventListener("abort", close);
  try {
    return await worker.call("detect", series.channels, series.first, series.end, options);
  } finally {
    signal.removeEventListener("abort", close);
    close();
  }
}

export function detectIn(channels: Column[], first: number, end: number, options: Options): Detection {
  return detect(observations(channels, first, end), options);
}
