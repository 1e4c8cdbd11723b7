import { element, fill } from "../dom.ts";
import type { Frame } from "../model/frame.ts";

export function swatch(colour: number): HTMLElement {
  const made = element("span", { className: "swatch" });
  made.style.background = `var(--class-${colour})`;
  return made;
}

const entry = (...content: (HTMLElement | string)[]) => element("li", {}, ...content);
const sign = (name: string, label: string) => entry(element("span", { className: `sign ${name}` }), label);

/** What the marks mean, and the colours of the classes in view. */
export class Legend {
  readonly root = element("div", { className: "legend" });
  private shown = "";

  show({ legend, mode, truth, lanes }: Frame, isCrowded: boolean): void {
    const hasFits = lanes.some(({ fits }) => fits.length > 0);
    const key = JSON.stringify([legend, mode, truth === null, hasFits, isCrowded]);
    if (key === this.shown) return;
    this.shown = key;
    const signs = [
      isCrowded ? sign("ticked", "Change: zoom in to see each") : sign("found", "Change"),
      mode === "live" && !isCrowded && sign("confirmed", "Confirmed"),
      hasFits && sign("fit", "Mean or trend"),
      truth && sign("planted", "True change"),
    ];
    const classes = legend.classes.map(({ id, colour }) => entry(swatch(colour), String(id)));
    const others = legend.others > 0 && entry(`+${legend.others}`);
    fill(
      this.root,
      element("ul", { ariaLabel: "Marks" }, ...signs),
      classes.length > 0 && element("ul", { ariaLabel: "Classes" }, entry("Classes"), ...classes, others),
    );
  }
}
