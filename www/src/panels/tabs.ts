// The tabs under the chart.
import { state, watch } from "../app/state.ts";
import { byId } from "../dom.ts";

const NAMES = ["events", "changes", "reading", "code"] as const;
type Name = (typeof NAMES)[number];

const tabOf = (name: Name) => byId(`${name}-tab`);

export function mountTabs(): void {
  for (const name of NAMES) {
    tabOf(name).onclick = () => select(name);
    tabOf(name).onkeydown = ({ key }) => {
      const offered = NAMES.filter((other) => !tabOf(other).hidden);
      const at = offered.indexOf(name);
      const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[key];
      if (next !== undefined) showTab(offered.at(next % offered.length) as Name);
    };
  }
  watch(["origin"], () => {
    tabOf("reading").hidden = !state.source?.reading;
    if (byId("code").hidden) select(tabOf("events").hidden ? "changes" : "events");
  });
}

/** Events lead whenever there come to be some, unless the user is looking at something other than the results. */
export function offerEvents(areAny: boolean): void {
  const tab = tabOf("events");
  if (tab.hidden !== areAny) return;
  tab.hidden = !areAny;
  if (byId("code").hidden && byId("reading").hidden) select(areAny ? "events" : "changes");
}

export function showTab(name: Name): void {
  select(name);
  tabOf(name).focus();
}

function select(chosen: Name): void {
  for (const name of NAMES) {
    Object.assign(tabOf(name), { ariaSelected: String(name === chosen), tabIndex: name === chosen ? 0 : -1 });
    byId(name).hidden = name !== chosen;
  }
}
