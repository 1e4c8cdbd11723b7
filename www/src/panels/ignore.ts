// The offer to ignore the range that the chart is zoomed to, and the list of those that are ignored.
import { changeSettings } from "../app/analysis.ts";
import { calendarOnShow, isStream, state, watch } from "../app/state.ts";
import { isZoomed, resetView, visibleRange } from "../app/viewport.ts";
import { byId, element, fill, setText } from "../dom.ts";
import { formatRange } from "../model/format.ts";
import type { Range } from "../model/view.ts";

const DAY = 86_400_000;
const STEPS: Record<string, number> = { year: DAY, month: DAY, day: DAY, minute: 60_000, second: 1000 };

/** The view, with its ends moved in to the unit that the times are written in. */
function rangeInView(): Range {
  const { from, to } = visibleRange();
  const step = STEPS[state.source?.calendar?.grain ?? ""] ?? 1;
  return { from: step * Math.ceil(from / step), to: step * Math.floor(to / step) };
}

export function mountIgnore(): void {
  const offer = byId("ignore");
  offer.onclick = () => {
    const { from, to } = rangeInView();
    resetView();
    void changeSettings({ ignore: [...(state.settings.ignore ?? []), [from, to]] });
    byId("chart").focus({ preventScroll: true });
  };
  watch(["view", "chosen", "subject"], () => {
    offer.hidden = !isZoomed() || isStream() || state.chosen !== null;
    if (!offer.hidden) setText(offer, `Ignore ${formatRange(rangeInView(), calendarOnShow())}`);
  });

  watch(["subject"], () => {
    const ignored = state.subject?.settings.ignore ?? [];
    const items = ignored.map(([from, to], nth) => {
      const range = formatRange({ from, to }, calendarOnShow());
      const onclick = () => changeSettings({ ignore: ignored.length > 1 ? ignored.toSpliced(nth, 1) : undefined });
      const undo = element(
        "button",
        { type: "button", className: "link", ariaLabel: `Restore ${range}`, onclick },
        "Restore",
      );
      return element("li", { className: "apart" }, element("span", {}, `Ignored: ${range}`), undo);
    });
    fill(byId("ignored"), ...items);
    byId("ignored").hidden = items.length === 0;
  });
}
