// The switches above the chart, which alter how it is drawn and not what is found.
import { state, update, watch } from "../app/state.ts";
import { MOST_LANES } from "../app/viewport.ts";
import { byId } from "../dom.ts";
import type { Look } from "../model/frame.ts";

const SWITCHES = {
  compact: "compact",
  withoutCycle: "without-cycle",
  plainLine: "plain-line",
  showsRuns: "shows-runs",
};

export function mountLook(): void {
  for (const name of Object.keys(SWITCHES) as (keyof typeof SWITCHES)[]) {
    const box = byId<HTMLInputElement>(SWITCHES[name]);
    box.onchange = () => update({ [name]: box.checked });
    watch([name], () => {
      box.checked = state[name];
    });
  }
  const axis = byId<HTMLSelectElement>("axis");
  axis.onchange = () => update({ axis: axis.value as Look["axis"] });
  watch(["axis"], () => {
    axis.value = state.axis;
  });
  watch(["subject", "answer", "plainLine", "showsRuns"], () => {
    const channels = state.subject?.channels.length ?? 0;
    byId("compact-field").hidden = channels < 3 || channels > MOST_LANES;
    byId("cycle-field").hidden = byId("net-of-cycle").hidden = !state.answer?.hasCycle;
    byId("colours").hidden = state.plainLine;
    byId("runs-guide").hidden = !state.showsRuns;
  });
}
