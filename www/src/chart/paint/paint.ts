import type { Frame } from "../../model/frame.ts";
import type { Band, Layout } from "../layout.ts";
import type { Brush } from "./brush.ts";
import { paintLabels } from "./labels.ts";
import { paintLane } from "./lane.ts";
import { paintMarks } from "./marks.ts";
import { paintRuns } from "./runs.ts";
import { paintShading, paintSpanLabels } from "./spans.ts";
import { paintStrips } from "./strips.ts";

/** Everything but the time axis. */
export function paint(brush: Brush, frame: Frame, layout: Layout, chosen: number | null): void {
  if (frame.strips) paintStrips(brush, frame.strips, layout.channels[0] as Band);
  if (frame.mix && layout.mix) {
    brush.title("Mix of classes", layout.mix, "each rhythm has its own");
    brush.mosaic(frame.mix, layout.mix);
  }
  const { top, height } = layout.channels.at(-1) as Band;
  const flagY = layout.rail - 6;
  paintShading(brush, frame.spans, { top: flagY, height: top + height - flagY });
  paintMarks(brush, frame, layout, { chosen, labelled: paintLabels(brush, frame) });
  for (const [nth, lane] of frame.lanes.entries()) paintLane(brush, lane, layout.channels[nth] as Band, frame.style);
  if (frame.runs && layout.runs) paintRuns(brush, frame, frame.runs, layout.runs);
  brush.finish();
  paintSpanLabels(brush, frame.spans, top + height - 9);
}
