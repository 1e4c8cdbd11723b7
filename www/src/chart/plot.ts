// A frame on a uPlot canvas, for the screen and for pictures. uPlot keeps the canvas and the time axis.
import uPlot from "uplot";
import type { Frame } from "../model/frame.ts";
import type { Calendar } from "../model/source.ts";
import { roundTicks, timeAxis } from "./axis.ts";
import { layOut, MARGIN } from "./layout.ts";
import { Brush } from "./paint/brush.ts";
import { paint } from "./paint/paint.ts";
import type { Theme } from "./theme.ts";

interface Setting {
  calendar: Calendar | null;
  theme: Theme;
  /** How many times its size to draw everything. */
  zoom?: number;
  holder?: HTMLElement;
  onCursor?(): void;
}

export class Plot {
  readonly uplot: uPlot;
  frame: Frame | null = null;
  private chosen: number | null = null;
  private readonly theme: Theme;
  private readonly zoom: number;

  constructor({ calendar, theme, zoom = 1, holder, onCursor }: Setting) {
    this.theme = theme;
    this.zoom = zoom;
    const options: uPlot.Options = {
      width: 300,
      height: 200,
      ms: 1,
      tzDate: (time) => uPlot.tzDate(new Date(time), calendar?.timeZone ?? "Etc/UTC"),
      padding: [0, zoom * MARGIN.right, 0, zoom * MARGIN.left],
      scales: { x: { time: calendar !== null }, y: { range: [0, 1] } },
      series: [{}, { show: false }],
      axes: [timeAxis(calendar, theme, zoom), { show: false }],
      legend: { show: false },
      // Dragging is left to the gestures, which also serve fingers.
      cursor: onCursor
        ? { y: false, bind: { mousedown: () => null, dblclick: () => null }, sync: { key: "panes" } }
        : { show: false },
      hooks: { draw: [() => this.draw()], setCursor: [onCursor] },
    };
    this.uplot = new uPlot(options, [[], []], holder);
    if (calendar) roundTicks(this.uplot, calendar);
  }

  /** `width` includes the margins. */
  show(frame: Frame, width: number, chosen: number | null = null): void {
    Object.assign(this, { frame, chosen });
    const { uplot, zoom } = this;
    const height = sharp(layOut(frame, dataWidth(width)).height + MARGIN.axis, Math.ceil);
    const size = { width: zoom * sharp(width), height: zoom * height };
    uplot.batch(() => {
      if (size.width !== uplot.width || size.height !== uplot.height) uplot.setSize(size);
      uplot.setData([
        [frame.range.from, frame.range.to],
        [null, null],
      ]);
    });
  }

  private draw(): void {
    const { frame, uplot } = this;
    if (!frame) return;
    const { ctx: context, bbox } = uplot;
    const ratio = this.zoom * uPlot.pxRatio;
    const width = bbox.width / ratio;
    context.save();
    context.setTransform(ratio, 0, 0, ratio, bbox.left, bbox.top);
    paint(new Brush(context, this.theme, width, ratio), frame, layOut(frame, width), this.chosen);
    context.restore();
  }
}

/** How many columns of pixels the data has in a plot of this width. */
export function dataWidth(width: number): number {
  return Math.max(1, sharp(width) - MARGIN.left - MARGIN.right);
}

/** A multiple of 4 is a whole number of device pixels at 125%, 150% and 175% too, so the canvas is not resampled. */
function sharp(length: number, round = Math.floor): number {
  return 4 * round(length / 4);
}
