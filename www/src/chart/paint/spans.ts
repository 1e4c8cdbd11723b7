// Shaded stretches: incidents with their lengths, ranges that are ignored, and points too recent to confirm.
import type { Span } from "../../model/frame.ts";
import type { Band } from "../layout.ts";
import type { Brush } from "./brush.ts";

const STRIPE = 7;
/** So that the last point lies inside its frame. */
const OVERHANG = 4;
const LABEL = { weight: 600, align: "center" } as const;

export function paintShading(brush: Brush, spans: Span[], { top, height }: Band): void {
  const { context, theme } = brush;
  for (const span of spans) {
    const [from, to] = endsOf(span, brush);
    context.save();
    if (span.kind === "incident") {
      context.globalAlpha = 0.12;
      brush.box(from, top, to - from, height, theme.incident);
    } else if (span.kind === "recent") {
      context.setLineDash([4, 3]);
      brush.line(theme.accent, 1.25, (path) => path.rect(from, top, to - from, height));
    } else {
      context.beginPath();
      context.rect(from, top, to - from, height);
      context.clip();
      context.globalAlpha = 0.3;
      brush.line(theme.muted, 1, (path) => {
        for (let x = from - height; x < to; x += STRIPE) {
          path.moveTo(x, top + height);
          path.lineTo(x + height, top);
        }
      });
    }
    context.restore();
  }
}

/** Each label goes inside its span if it fits, and else beside it. One that would touch a wider span's is left out. */
export function paintSpanLabels(brush: Brush, spans: Span[], y: number): void {
  const taken: [from: number, to: number][] = [];
  for (const span of spans.toSorted((a, b) => b.to - b.from - (a.to - a.from))) {
    const [from, to] = endsOf(span, brush);
    const half = brush.measure(span.label, LABEL) / 2 + 4;
    const beside = to + 2 * half <= brush.width ? to + half : from - half;
    const middle = to - from >= 2 * half ? (from + to) / 2 : beside;
    if (taken.some(([left, right]) => middle + half > left && middle - half < right)) continue;
    taken.push([middle - half, middle + half]);
    brush.text(span.label, middle, y, brush.width, {
      ...LABEL,
      colour: span.kind === "recent" ? brush.theme.accent : brush.theme.muted,
    });
  }
}

function endsOf({ kind, from, to }: Span, { width }: Brush): [number, number] {
  const overhang = kind === "recent" ? OVERHANG : 0;
  const left = Math.max(0, Math.min(from, to - overhang));
  return [left, Math.max(left + 2, Math.min(to, width) + overhang)];
}
