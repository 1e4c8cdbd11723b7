import uPlot from "uplot";
import { element, setText } from "../dom.ts";
import { counted } from "../model/format.ts";
import type { Frame } from "../model/frame.ts";
import { METHODS, MODES } from "../model/settings.ts";
import type { Calendar } from "../model/source.ts";
import { roundTicks, timeAxis } from "./axis.ts";
import { listenForGestures } from "./gestures.ts";
import { listenForKeys } from "./keys.ts";
import { channelAt, isCrowded, layOut, MARGIN } from "./layout.ts";
import { Legend } from "./legend.ts";
import { Brush } from "./paint/brush.ts";
import { paint } from "./paint/paint.ts";
import { ReadoutBox } from "./readout.ts";
import type { Theme } from "./theme.ts";

/** One method's plot, with its heading and legend. uPlot keeps the canvas, the time axis and the cursor. */
export class Pane {
  readonly root: HTMLElement;
  readonly plot: uPlot;
  readonly legend = new Legend();
  frame: Frame | null = null;
  private chosen: number | null = null;
  private readonly badge = element("span", { className: "badge" });
  private readonly summary = element("span", { className: "summary" });
  private readonly holder = element("div", { className: "plot", tabIndex: 0, role: "application" });
  private readonly readout: ReadoutBox;

  constructor(
    nth: number,
    calendar: Calendar | null,
    readonly theme: Theme,
  ) {
    const heading = element("div", { className: "pane-heading" }, this.badge, this.summary);
    this.root = element("div", { className: "pane" }, heading, this.holder, this.legend.root);
    this.readout = new ReadoutBox(nth);
    this.plot = new uPlot(this.plotOptions(calendar), [[], []], this.holder);
    if (calendar) roundTicks(this.plot);
    this.plot.over.append(this.readout.root);
    this.holder.setAttribute("aria-describedby", "keys");
    listenForGestures(this.plot);
    listenForKeys(this.holder, this.plot);
  }

  /** How many columns of pixels the data has. */
  get width(): number {
    return Math.max(1, sharp(this.holder.clientWidth) - MARGIN.left - MARGIN.right);
  }

  /** The mode and the findings, in words. */
  get heading(): string {
    return `${this.badge.textContent} · ${this.summary.textContent}`;
  }

  show(frame: Frame, chosen: number | null): void {
    Object.assign(this, { frame, chosen });
    const { plot } = this;
    const height = sharp(layOut(frame, this.width).height + MARGIN.axis, Math.ceil);
    const size = { width: sharp(this.holder.clientWidth), height };
    plot.batch(() => {
      if (size.width !== plot.width || size.height !== plot.height) plot.setSize(size);
      plot.setData([
        [frame.range.from, frame.range.to],
        [null, null],
      ]);
    });
    this.root.dataset.mode = frame.mode;
    setText(this.badge, MODES[frame.mode].name);
    setText(this.summary, summarise(frame));
    this.holder.ariaLabel = `Chart. ${this.heading}`;
    this.legend.show(frame, isCrowded(frame, this.width));
  }

  destroy(): void {
    this.plot.destroy();
    this.root.remove();
  }

  private plotOptions(calendar: Calendar | null): uPlot.Options {
    return {
      width: 300,
      height: 200,
      ms: 1,
      tzDate: (time) => uPlot.tzDate(new Date(time), "Etc/UTC"),
      padding: [0, MARGIN.right, 0, MARGIN.left],
      scales: { x: { time: calendar !== null }, y: { range: [0, 1] } },
      series: [{}, { show: false }],
      axes: [timeAxis(calendar, this.theme), { show: false }],
      legend: { show: false },
      // Dragging is left to the gestures, which also serve fingers.
      cursor: { y: false, bind: { mousedown: () => null, dblclick: () => null }, sync: { key: "panes" } },
      hooks: { draw: [() => this.draw()], setCursor: [() => this.point()] },
    };
  }

  private point(): void {
    const { frame, plot } = this;
    if (frame) this.readout.follow(plot, channelAt(plot.cursor.top ?? 0, frame, layOut(frame, this.width)));
  }

  private draw(): void {
    const { frame, plot } = this;
    if (!frame) return;
    const { ctx: context, bbox } = plot;
    const width = bbox.width / uPlot.pxRatio;
    context.save();
    context.setTransform(uPlot.pxRatio, 0, 0, uPlot.pxRatio, bbox.left, bbox.top);
    paint(new Brush(context, this.theme, width, uPlot.pxRatio), frame, layOut(frame, width), this.chosen);
    context.restore();
  }
}

/** A multiple of 4 is a whole number of device pixels at 125%, 150% and 175% too, so the canvas is not resampled. */
function sharp(length: number, round = Math.floor): number {
  return 4 * round(length / 4);
}

function summarise({ method, found }: Frame): string {
  const { name } = METHODS[method];
  if (!found) return `${name}: no result yet`;
  const classes = found.classes > 0 ? `, ${counted(found.classes, "class", "classes")}` : "";
  return `${name}: ${counted(found.changes, "change")}${classes}`;
}
