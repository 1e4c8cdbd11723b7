// The table of events: what still holds, and then what came and went.
import { hasJustStarted } from "../app/analysis.ts";
import { coalesced } from "../app/calls.ts";
import { state, watch } from "../app/state.ts";
import { byId, element, fill } from "../dom.ts";
import { formatWhole } from "../model/format.ts";
import { CHANGES_PER_PAGE, type EventList, type ListedEvent } from "../model/results.ts";
import { zoomTo } from "./changes.ts";
import { showPage } from "./pager.ts";
import { offerEvents } from "./tabs.ts";

let page = 0;
let listed: { subject: unknown; page: number } | null = null;

const refresh = coalesced("Could not list the events", async () => {
  const { session, subject } = state;
  if (!session || !subject || hasJustStarted()) return;
  if (listed?.subject !== subject) page = 0;
  else if (listed.page === page) return;
  listed = { subject, page };
  const list = await session.call("events", page);
  offerEvents(Boolean(list?.total));
  if (list) render(list);
});

export function mountEvents(): void {
  watch(["subject", "analysing"], refresh);
}

function render({ total, skipped, events }: EventList): void {
  fill(byId("event-rows"), ...events.map(row));
  byId("event-count").textContent = formatWhole(total);
  showPage(byId("event-pager"), { page: skipped / CHANGES_PER_PAGE, size: CHANGES_PER_PAGE, total }, (wanted) => {
    page = wanted;
    refresh();
  });
}

function row(event: ListedEvent): HTMLElement {
  const { series, index, when, text, evidence, isLasting, isWorse, duration } = event;
  const cell = (className: string, ...content: (HTMLElement | string | false)[]) =>
    element("td", { className }, ...content);
  const status = element(
    "span",
    { className: `status ${isLasting ? "lasting" : "passing"}` },
    isLasting ? "Lasting" : "Passing",
  );
  return element(
    "tr",
    { onclick: () => zoomTo(event) },
    cell(
      "when",
      element("button", { type: "button", name: `event ${series} ${index}`, title: "Zoom to this event" }, when),
    ),
    cell(
      "method",
      status,
      element("small", {}, duration),
      isWorse && element("small", { className: "worse" }, "for the worse"),
    ),
    cell("what", text),
    cell("figure minor", evidence),
  );
}
