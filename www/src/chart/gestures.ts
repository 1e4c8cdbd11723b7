// Zooming and panning with a mouse, a wheel or fingers.
import type uPlot from "uplot";
import { pause } from "../app/playback.ts";
import { isZoomed, pan, resetView, show, zoom } from "../app/viewport.ts";
import { clamp } from "../model/view.ts";

/** A shorter drag is a click. */
const SHORTEST_DRAG = 6;
const PIXELS_PER_DOUBLING = 140;

export function listenForGestures(plot: uPlot): void {
  const { over } = plot;
  const xOf = ({ clientX }: MouseEvent) => clientX - over.getBoundingClientRect().left;
  /** Where each pointer that is down was last seen. */
  const pointers = new Map<number, number>();
  let selectionStart: number | null = null;

  const select = (from: number, to: number) =>
    plot.setSelect({ left: Math.min(from, to), width: Math.abs(to - from), top: 0, height: over.clientHeight }, false);

  over.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    over.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, xOf(event));
    const selects = event.pointerType === "mouse" && (event.shiftKey || !isZoomed());
    selectionStart = selects ? xOf(event) : null;
  });

  over.addEventListener("pointermove", (event) => {
    const [last, x] = [pointers.get(event.pointerId), xOf(event)];
    if (last === undefined) return;
    pointers.set(event.pointerId, x);
    const [, other] = [...pointers].find(([id]) => id !== event.pointerId) ?? [];
    if (selectionStart !== null) {
      if (Math.abs(x - selectionStart) >= SHORTEST_DRAG) pause();
      select(selectionStart, clamp(x, 0, over.clientWidth));
    } else if (other === undefined) {
      pan((last - x) / over.clientWidth);
    } else if (Math.min(Math.abs(x - other), Math.abs(last - other)) >= SHORTEST_DRAG) {
      zoom(Math.abs(x - other) / Math.abs(last - other), other / over.clientWidth);
    }
  });

  over.addEventListener("lostpointercapture", ({ pointerId }) => {
    pointers.delete(pointerId);
    const { left, width } = plot.select;
    if (width >= SHORTEST_DRAG) show({ from: plot.posToVal(left, "x"), to: plot.posToVal(left + width, "x") });
    select(0, 0);
  });

  // A plain wheel is left to scroll the page. A pinch on a touchpad arrives as Ctrl and the wheel.
  const onWheel = (event: WheelEvent) => {
    const { deltaX, deltaY } = event;
    if (event.ctrlKey || event.metaKey) zoom(2 ** (-deltaY / PIXELS_PER_DOUBLING), xOf(event) / over.clientWidth);
    else if (Math.abs(deltaX) > Math.abs(deltaY)) pan(deltaX / over.clientWidth);
    else return;
    event.preventDefault();
  };
  over.addEventListener("wheel", onWheel, { passive: false });
  over.addEventListener("dblclick", resetView);
}
