import { element, setText } from "../dom.ts";
import { counted } from "../model/format.ts";
import type { Frame } from "../model/frame.ts";
import { METHODS, MODES } from "../model/settings.ts";
import type { Calendar } from "../model/source.ts";
import { listenForGestures } from "./gestures.ts";
import { listenForKeys } from "./keys.ts";
import { channelAt, isCrowded, layOut } from "./layout.ts";
import { Legend } from "./legend.ts";
import { dataWidth, Plot } from "./plot.ts";
import { ReadoutBox } from "./readout.ts";
import type { Theme } from "./theme.ts";

/** One method's plot on the screen, with its heading, legend and read-out. */
export class Pane {
  readonly root: HTMLElement;
  readonly plot: Plot;
  private readonly legend: Legend;
  private readonly heading = element("div", { className: "pane-heading" });
  private readonly holder = element("div", { className: "plot", tabIndex: 0, role: "application" });
  private readonly readout: ReadoutBox;

  constructor(nth: number, calendar: Calendar | null, theme: Theme) {
    const { heading, holder } = this;
    this.legend = new Legend(theme);
    this.root = element("div", { className: "pane" }, heading, holder, this.legend.root);
    this.readout = new ReadoutBox(nth, theme);
    this.plot = new Plot({ calendar, theme, holder, onCursor: () => this.point() });
    const { uplot } = this.plot;
    uplot.over.append(this.readout.root);
    holder.setAttribute("aria-describedby", "keys");
    listenForGestures(uplot);
    listenForKeys(holder, uplot);
  }

  /** With the margins. */
  get outerWidth(): number {
    return this.holder.clientWidth;
  }

  get width(): number {
    return dataWidth(this.outerWidth);
  }

  show(frame: Frame, chosen: number | null): void {
    this.plot.show(frame, this.outerWidth, chosen);
    setText(this.heading, headingOf(frame));
    const labels = frame.labels.map(({ move, when }) => `${when}: ${move}`);
    this.holder.ariaLabel = ["Chart", headingOf(frame), ...labels].join(". ");
    this.legend.show(frame, isCrowded(frame, this.width));
  }

  destroy(): void {
    this.plot.uplot.destroy();
    this.root.remove();
  }

  private point(): void {
    const { frame, uplot } = this.plot;
    if (frame) this.readout.follow(uplot, channelAt(uplot.cursor.top ?? 0, frame, layOut(frame, this.width)));
  }
}

export function headingOf({ mode, method, found }: Frame): string {
  return `${MODES[mode].name} · ${METHODS[method].name}: ${counted(found, "change")}`;
}
