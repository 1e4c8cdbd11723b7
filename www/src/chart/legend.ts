import { element, fill } from "../dom.ts";
import type { Frame, LegendEntry } from "../model/frame.ts";
import type { Theme } from "./theme.ts";

/** Up to this many classes are named. More are shown as the ramp that they make. */
const MOST_NAMED = 10;

export function swatch(colour: number, theme: Theme): HTMLElement {
  const made = element("span", { className: "swatch" });
  made.style.background = theme.classes[colour] as string;
  return made;
}

const entry = (...content: (HTMLElement | string)[]) => element("li", {}, ...content);
const sign = (name: string, label: string) => entry(element("span", { className: `sign ${name}` }), label);

/** What the marks and the colours mean. */
export class Legend {
  readonly root = element("div", { className: "legend" });
  private shown = "";

  constructor(private readonly theme: Theme) {}

  show(frame: Frame, isCrowded: boolean): void {
    const { legend, mode, truth, lanes, style, spans, isColouredNetOfCycle } = frame;
    const hasExpected = lanes.some(({ expected }) => expected);
    const hasIncident = spans.some(({ kind }) => kind === "incident");
    const isNamed = !isColouredNetOfCycle && legend.flatMap(({ ids }) => ids).length <= MOST_NAMED;
    const colours = isNamed ? legend : legend.map(({ colour }) => colour);
    const marks = [mode, truth === null, hasExpected, hasIncident, isCrowded];
    const key = JSON.stringify([colours, marks, style, isColouredNetOfCycle, lanes.length]);
    if (key === this.shown) return;
    this.shown = key;
    const signs = [
      isCrowded ? sign("ticked", "Change: zoom in to see each") : sign("found", "Change"),
      !isCrowded && sign("interval", "Where it may have begun"),
      hasIncident && sign("incident", "Came and went"),
      mode === "live" && !isCrowded && sign("confirmed", "Confirmed"),
      hasExpected && sign("fit", "Expected value"),
      truth && sign("planted", "True change"),
    ];
    const classes = isNamed ? legend.map((one) => this.named(one)) : [this.ramp(frame)];
    fill(
      this.root,
      element("ul", { ariaLabel: "Marks" }, ...signs),
      legend.length > 0 && style !== "line" && element("ul", { ariaLabel: "Classes" }, entry("Classes"), ...classes),
    );
  }

  private named({ colour, ids }: LegendEntry): HTMLElement {
    return entry(swatch(colour, this.theme), ids.join(", "));
  }

  private ramp({ legend, lanes, style, isColouredNetOfCycle }: Frame): HTMLElement {
    const ramp = element("span", { className: "ramp" }, ...legend.map(({ colour }) => swatch(colour, this.theme)));
    const isByLevel = lanes.length === 1 && !lanes[0]?.labels && style !== "wave";
    const remark = isColouredNetOfCycle ? " for that time in the cycle" : "";
    return isByLevel ? entry("low", ramp, `high${remark}`) : entry(ramp, remark && "with the cycle taken out");
  }
}
