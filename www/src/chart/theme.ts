// The style sheet's colours and font, for the canvas.
import { element } from "../dom.ts";
import { SHADES } from "../model/frame.ts";

export interface Theme {
  family: string;
  ink: string;
  muted: string;
  rule: string;
  surface: string;
  accent: string;
  truth: string;
  incident: string;
  /** The colour of likely run lengths, and those of values below and above their mean. */
  heat: string;
  below: string;
  above: string;
  /** By a frame's colour number. */
  classes: string[];
}

export const darkScheme = matchMedia("(prefers-color-scheme: dark)");

/** The theme for a document that others will read, whatever this user prefers. */
export function lightTheme(): Theme {
  const probe = document.body.appendChild(element("div", { className: "light" }));
  const theme = readTheme(probe);
  probe.remove();
  return theme;
}

export function readTheme(within: Element = document.body): Theme {
  const style = getComputedStyle(within);
  const colour = (name: string) => style.getPropertyValue(`--${name}`);
  return {
    family: style.fontFamily,
    ink: colour("ink"),
    muted: colour("muted"),
    rule: colour("rule"),
    surface: colour("surface"),
    accent: colour("accent"),
    truth: colour("truth"),
    incident: colour("incident"),
    heat: colour("heat"),
    below: colour("below"),
    above: colour("above"),
    classes: [...shadesOf(colour("ramp")), colour("no-class"), colour("not-analysed")],
  };
}

/** Evenly spaced colours along a list of stops, each written as #rrggbb. */
function shadesOf(ramp: string): string[] {
  const stops = ramp.match(/#\w{6}/g) ?? [];
  return Array.from({ length: SHADES }, (_, shade) => {
    const place = (shade / (SHADES - 1)) * (stops.length - 1);
    const [below, above] = [Math.floor(place), Math.ceil(place)].map((at) => channelsOf(stops[at] as string));
    const mixed = below?.map((from, at) => Math.round(from + (place % 1) * ((above?.[at] as number) - from)));
    return `rgb(${mixed})`;
  });
}

/** Red, green and blue, from #rrggbb. */
export function channelsOf(hex: string): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
}
