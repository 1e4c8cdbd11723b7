// Zooming and panning.
import { positionAt, type Range, rangeOf, spanOf, viewOf, WHOLE } from "../model/view.ts";
import { isStream, state, update } from "./state.ts";

/** Up to this many channels get a lane each unasked, and up to the second number on request. */
const MOST_LANES_UNASKED = 6;
export const MOST_LANES = 16;
const FEWEST_ROWS_IN_VIEW = 5;
export const ZOOM_STEP = 2;

export function prefersCompact(channels: number): boolean {
  return channels > MOST_LANES_UNASKED;
}

export function visibleRange(): Range {
  const request = state.source?.request;
  const usual = request?.kind === "stream" && state.settings.mode === "live" ? { span: request.span, to: null } : WHOLE;
  return rangeOf(state.view ?? usual, state.status.extent);
}

export function isZoomed(): boolean {
  return state.view !== null && state.view !== WHOLE;
}

/** The usual distance from one row to the next. */
export function rowSpan(): number {
  return state.source?.calendar ? spanOf(state.status.extent) / Math.max(1, state.status.rows - 1) : 1;
}

/** `chosen` is the index of the change that the view is for, if any. */
export function show(range: Range, chosen: number | null = null): void {
  // Dated rows may come in bursts, far closer together than usual.
  const closest = Math.min(state.source?.calendar?.closest ?? 1, rowSpan());
  update({ view: viewOf(range, state.status.extent, FEWEST_ROWS_IN_VIEW * Math.max(closest, 1)), chosen });
}

/** Magnifies by a factor around a share of the width. Default: the newest row of a moving stream, else the middle. */
export function zoom(factor: number, share = isStream() && state.playing ? 1 : 0.5): void {
  const range = visibleRange();
  const [anchor, span] = [positionAt(range, share), spanOf(range) / factor];
  show({ from: anchor - share * span, to: anchor + (1 - share) * span });
}

/** Moves the view by a share of its width. */
export function pan(share: number): void {
  const range = visibleRange();
  show({ from: positionAt(range, share), to: positionAt(range, 1 + share) });
}

export function resetView(): void {
  update({ view: null, chosen: null });
}
