// The style sheet's colours and font, for the canvas.
import { NOT_ANALYSED } from "../model/frame.ts";

export interface Theme {
  family: string;
  ink: string;
  muted: string;
  rule: string;
  surface: string;
  accent: string;
  truth: string;
  /** The heat map's colour, and those of values below and above their mean. */
  heat: string;
  below: string;
  above: string;
  /** By a frame's colour number. */
  classes: string[];
}

export const darkScheme = matchMedia("(prefers-color-scheme: dark)");

export function readTheme(): Theme {
  const style = getComputedStyle(document.body);
  const colour = (name: string) => style.getPropertyValue(`--${name}`);
  return {
    family: style.fontFamily,
    ink: colour("ink"),
    muted: colour("muted"),
    rule: colour("rule"),
    surface: colour("surface"),
    accent: colour("accent"),
    truth: colour("truth"),
    heat: colour("heat"),
    below: colour("below"),
    above: colour("above"),
    classes: Array.from({ length: NOT_ANALYSED + 1 }, (_, nth) => colour(`class-${nth}`)),
  };
}
