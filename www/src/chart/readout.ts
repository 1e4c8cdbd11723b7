import type uPlot from "uplot";
import { coalesced } from "../app/calls.ts";
import { state } from "../app/state.ts";
import { element, fill } from "../dom.ts";
import { clamp } from "../model/view.ts";
import { swatch } from "./legend.ts";
import type { Theme } from "./theme.ts";

const GAP = 14;

/** The box beside the cursor that says what the row under it holds. */
export class ReadoutBox {
  readonly root = element("div", { className: "readout", hidden: true, role: "status" });
  private cursor: { left: number; top: number; position: number; channel: number } | null = null;
  private readonly refresh = coalesced("Could not read the point", () => this.show());

  constructor(
    private readonly pane: number,
    private readonly theme: Theme,
  ) {}

  follow(plot: uPlot, channel: number): void {
    const { left = -1, top = 0 } = plot.cursor;
    this.cursor = left < 0 ? null : { left, top, position: plot.posToVal(left, "x"), channel };
    // A stream moving under the cursor would talk without end.
    this.root.ariaLive = state.playing ? "off" : "polite";
    if (this.cursor) this.refresh();
    else this.root.hidden = true;
  }

  private async show(): Promise<void> {
    const readout = this.cursor && (await state.session?.call("readout", this.pane, this.cursor));
    const { root, cursor } = this;
    root.hidden = !readout || !cursor;
    if (!readout || !cursor || !root.parentElement) return;
    const facts = readout.facts.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]);
    fill(root, element("strong", {}, swatch(readout.colour, this.theme), readout.when), element("dl", {}, ...facts));

    const { clientWidth, clientHeight } = root.parentElement;
    const fitsRight = cursor.left + GAP + root.offsetWidth <= clientWidth;
    const left = fitsRight ? cursor.left + GAP : Math.max(0, cursor.left - GAP - root.offsetWidth);
    root.style.translate = `${left}px ${Math.max(0, clamp(cursor.top + GAP, 0, clientHeight - root.offsetHeight))}px`;
  }
}
