// Using a plot from the keyboard.
import type uPlot from "uplot";
import { togglePlaying } from "../app/playback.ts";
import { pan, resetView, rowSpan, visibleRange, ZOOM_STEP, zoom } from "../app/viewport.ts";
import { clamp, spanOf } from "../model/view.ts";

const PAN_STEP = 0.2;
const CURSOR_STEP = 0.01;
/** How uPlot says that there is no cursor. */
const AWAY = { left: -10, top: -10 };

export function listenForKeys(target: HTMLElement, plot: uPlot): void {
  const moveCursor = (direction: number) => {
    const width = plot.over.clientWidth;
    const { left = AWAY.left } = plot.cursor;
    const step = width * Math.max(CURSOR_STEP, rowSpan() / spanOf(visibleRange()));
    plot.setCursor({ left: left < 0 ? width / 2 : clamp(left + direction * step, 0, width), top: 40 });
  };
  const actions: Record<string, () => void> = {
    ArrowLeft: () => pan(-PAN_STEP),
    ArrowRight: () => pan(PAN_STEP),
    "+": () => zoom(ZOOM_STEP),
    "=": () => zoom(ZOOM_STEP),
    "-": () => zoom(1 / ZOOM_STEP),
    "0": resetView,
    ",": () => moveCursor(-1),
    ".": () => moveCursor(1),
    " ": togglePlaying,
    Escape: () => plot.setCursor(AWAY),
  };
  target.addEventListener("keydown", (event) => {
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
  target.addEventListener("blur", () => plot.setCursor(AWAY));
}
