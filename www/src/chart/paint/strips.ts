// The compact view: a ribbon of classes over a shaded strip for each channel.
import { counted } from "../../model/format.ts";
import type { Strips } from "../../model/frame.ts";
import { type Band, RIBBON } from "../layout.ts";
import type { Brush } from "./brush.ts";

const PIXELS_PER_NAME = 16;

export function paintStrips(brush: Brush, { names, total, grid, ribbon }: Strips, band: Band): void {
  const { theme } = brush;
  const shown = names.length < total ? `First ${names.length} of ` : "";
  brush.title(shown + counted(total, "channel"), band, "blue is below its mean, orange above");

  const columnWidth = brush.width / ribbon.length;
  for (const [column, colour] of ribbon.entries()) {
    brush.box(column * columnWidth, band.top, columnWidth + 0.5, RIBBON - 4, theme.classes[colour] as string);
  }
  brush.tick("class", band.top + RIBBON / 2 - 2);

  const strips = { top: band.top + RIBBON, height: band.height - RIBBON };
  brush.shade(grid, strips, theme.above, theme.below);
  const height = strips.height / names.length;
  const every = Math.ceil(PIXELS_PER_NAME / height);
  for (let nth = every - 1; nth < names.length; nth += every) {
    brush.tick(names[nth] as string, strips.top + (nth + 0.5) * height);
  }
}
