// Keeps a pane for each method on show, and redraws them with frames from the worker.
import { hasJustStarted } from "../app/analysis.ts";
import { coalesced } from "../app/calls.ts";
import { calendarOnShow, LOOK, lookOnShow, state, watch } from "../app/state.ts";
import { isZoomed, visibleRange } from "../app/viewport.ts";
import { breathe, byId } from "../dom.ts";
import { Pane } from "./pane.ts";
import { darkScheme, readTheme } from "./theme.ts";

const LONGEST_REST_MS = 1500;

const holder = byId("panes");
/** The panes depend on the calendar and the theme, and are made again for another source or time zone. */
let madeFor: unknown = null;
let madeIn: string | undefined;

const panes: Pane[] = [];

const redraw = coalesced("Could not draw the chart", async () => {
  const { session, source } = state;
  if (!session || !source) return;
  const width = panes[0]?.width ?? holder.clientWidth;
  const askedAt = performance.now();
  const frames = await session.call("frames", { range: visibleRange(), width, ...lookOnShow() });
  if (state.analysing && (hasJustStarted() || !state.subject)) return;
  const isStale = () => madeFor !== source || madeIn !== calendarOnShow()?.timeZone || frames.length !== panes.length;
  if (source === state.source && isStale()) makePanes(frames.length);
  await new Promise(requestAnimationFrame);
  // A first drawing is slow, so it has a task of its own.
  if (panes.some(({ plot }) => !plot.frame)) await breathe();
  if (source !== state.source) return;
  if (isStale() || (panes[0] && panes[0].width !== width)) return redraw();
  for (const [nth, frame] of frames.entries()) panes[nth]?.show(frame, state.chosen);
  holder.style.minHeight = "";
  holder.classList.toggle("zoomed", isZoomed());
  // The worker that makes the frames is the one doing the analysis, which should have most of its time.
  const rest = state.analysing ? Math.min(2 * (performance.now() - askedAt), LONGEST_REST_MS) : 0;
  if (rest > 0) await new Promise((resume) => setTimeout(resume, rest));
});

function makePanes(count: number): void {
  const theme = readTheme();
  // Holding the height keeps the page from jumping while the panes are empty.
  holder.style.minHeight = `${holder.clientHeight}px`;
  for (const pane of panes.splice(0)) pane.destroy();
  for (let nth = 0; nth < count; nth++) panes.push(new Pane(nth, calendarOnShow(), theme));
  holder.replaceChildren(...panes.map(({ root }) => root));
  [madeFor, madeIn] = [state.source, calendarOnShow()?.timeZone];
}

function remake(): void {
  madeFor = null;
  redraw();
}

export function mountChart(): void {
  watch(["status", "view", ...LOOK, "chosen", "analysing"], redraw);
  new ResizeObserver(redraw).observe(holder);
  darkScheme.addEventListener("change", remake);
  document.fonts.addEventListener("loadingdone", redraw);
}
