// A lane's value axis.
import { formatNumber } from "../../model/format.ts";
import type { Range } from "../../model/view.ts";
import type { Band } from "../layout.ts";
import { type Brush, yOf } from "./brush.ts";

const PIXELS_PER_TICK = 42;
const PIXELS_PER_LABEL = 11;
const LONGEST_TICK = 8;

/** Returns a remark on the offset, where the values differ only in their last digits. */
export function paintTicks(brush: Brush, scale: Range, band: Band): string {
  const rough = (scale.to / 2 - scale.from / 2) / Math.max(1.25, band.height / PIXELS_PER_TICK / 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const countAt = (step: number) => Math.floor(scale.to / step) - Math.ceil(scale.from / step) + 1;
  const steps = [10, 5, 2, 1, 0.5].map((multiple) => multiple * power);
  // One tick alone would give no sense of scale.
  const roomy = steps.findLastIndex((step) => step * 1.3 >= rough);
  const step = steps[countAt(steps[roomy] as number) < 2 ? roomy + 1 : roomy] as number;
  const first = Math.ceil(scale.from / step);
  const ticks = Array.from({ length: countAt(step) }, (_, nth) => (first + nth) * step);
  const short = ticks.some((tick) => Math.abs(tick) >= 10_000);
  const write = (value: number) => formatNumber(value, step, { short });
  const offset = ticks.some((tick) => write(tick).length > LONGEST_TICK) ? first * step : 0;
  for (const tick of ticks) {
    brush.box(0, yOf(tick, scale, band), brush.width, 1, brush.theme.rule);
    brush.tick(write(tick - offset), yOf(tick, scale, band));
  }
  return offset ? `above ${formatNumber(offset, step)}` : "";
}

/** Returns a remark if the labels do not fit. */
export function paintCategories(brush: Brush, labels: string[], scale: Range, band: Band): string {
  if (labels.length * PIXELS_PER_LABEL > band.height) return `${labels.length} categories`;
  for (const [code, label] of labels.entries()) brush.tick(label, yOf(code, scale, band));
  return "";
}

/** The `scale` holds logarithms. The ticks are at powers of ten, with 2 and 5 times them, or more, where there is room. */
export function paintLogTicks(brush: Brush, scale: Range, band: Band): string {
  const perDecade = band.height / (scale.to - scale.from);
  const multiples = perDecade > 400 ? [1, 1.5, 2, 3, 4, 5, 6, 7, 8, 9] : perDecade > 70 ? [1, 2, 5] : [1];
  const stride = Math.ceil((2 * PIXELS_PER_LABEL) / perDecade);
  for (let power = stride * Math.floor(scale.from / stride); power <= scale.to; power += stride) {
    for (const multiple of multiples) {
      const at = power + Math.log10(multiple);
      if (at < scale.from || at > scale.to) continue;
      brush.box(0, yOf(at, scale, band), brush.width, 1, brush.theme.rule);
      brush.tick(formatNumber(multiple * 10 ** power, 10 ** (power - 1), { short: power > 3 }), yOf(at, scale, band));
    }
  }
  return "";
}
