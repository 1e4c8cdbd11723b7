// The table of changes.
import { hasJustStarted } from "../app/analysis.ts";
import { coalesced } from "../app/calls.ts";
import { pause, restIfPlaying } from "../app/playback.ts";
import { isOverview, isStream, state, watch } from "../app/state.ts";
import { isZoomed, resetView, show, visibleRange } from "../app/viewport.ts";
import { byId, element, fill } from "../dom.ts";
import { counted, formatWhole } from "../model/format.ts";
import { CHANGES_PER_PAGE, type ChangeList, type ListedChange, type Order } from "../model/results.ts";
import { METHODS } from "../model/settings.ts";
import type { Range } from "../model/view.ts";
import { openSeries } from "./overview.ts";
import { showPage } from "./pager.ts";

interface TableColumn {
  heading: string;
  className: string;
  about?: string;
  sorts?: Order["by"];
  applies?(): boolean;
  content(change: ListedChange): (HTMLElement | string)[];
}

const COLUMNS: TableColumn[] = [
  {
    heading: "When",
    className: "when",
    about: "The range beneath holds the true start 9 times in 10",
    sorts: "when",
    content: ({ series, method, index, when, interval, id }) => [
      element("button", { type: "button", name: `${series} ${method} ${index}`, title: "Zoom to this change" }, when),
      element("small", {}, interval),
      element("small", {}, id),
    ],
  },
  {
    heading: "Method",
    className: "method",
    applies: () => state.settings.rival !== undefined && !isOverview(),
    content: ({ method }) => [METHODS[method].name],
  },
  { heading: "What changed", className: "what", content: ({ text }) => [text] },
  { heading: "Shift", className: "figure shift", sorts: "shift", content: ({ shift }) => [shift] },
  { heading: "Percent", className: "figure percent", sorts: "percent", content: ({ percent }) => [percent] },
  {
    heading: "Size",
    className: "figure size",
    about: "In multiples of the series’ ordinary noise",
    sorts: "size",
    content: ({ size }) => [size],
  },
  {
    heading: "Confirmed after",
    className: "figure minor",
    applies: () => state.settings.mode === "live",
    content: ({ delay }) => [delay === null ? "" : counted(delay, "point")],
  },
  { heading: "Evidence", className: "figure minor", content: ({ evidence }) => [evidence] },
];

let page = 0;
/** `null` until the user sorts. */
let chosenOrder: Order | null = null;
let range: Range | null = null;
let listed: { session: unknown; key: string } | null = null;

function currentOrder(): Order {
  return chosenOrder ?? (isOverview() ? { by: "size", descending: true } : { by: "when", descending: isStream() });
}

const refresh = coalesced("Could not list the changes", async () => {
  const { session, status, analysing, stopped, chosen } = state;
  if (!session || hasJustStarted() || (analysing && !state.subject)) return;
  if (listed?.session !== session) [page, chosenOrder] = [0, null];
  // Choosing a row zooms too, but must not take away the other rows.
  if (chosen === null) range = isZoomed() ? visibleRange() : null;
  const query = { page, order: currentOrder(), range };
  const key = JSON.stringify([status.revision, query, stopped, analysing !== null]);
  if (listed?.session === session && listed.key === key) return;
  listed = { session, key };
  render(await session.call("changes", query));
  await restIfPlaying();
});

export function mountChanges(): void {
  byId("show-all").onclick = resetView;
  watch(["status", "analysing", "view", "chosen"], refresh);
  watch(["chosen"], markChosen);
}

function turnTo(wanted: number): void {
  page = wanted;
  byId("change-scroll").scrollTop = 0;
  refresh();
}

function render({ total, inRange, skipped, changes }: ChangeList): void {
  const columns = COLUMNS.filter(({ applies }) => applies?.() ?? true);
  fill(byId("change-head"), element("tr", {}, ...columns.map(heading)));
  fill(byId("change-rows"), ...changes.map((change) => row(change, columns)));
  markChosen();
  byId("change-count").textContent = formatWhole(total);
  byId("change-scroll").hidden = inRange === 0;
  Object.assign(byId("no-changes"), { hidden: total > 0, textContent: whyNone() });
  byId("in-view").hidden = inRange === total;
  byId("in-view-count").textContent = `In view: ${formatWhole(inRange)} of ${counted(total, "change")}.`;
  page = skipped / CHANGES_PER_PAGE;
  showPage(byId("change-pager"), { page, size: CHANGES_PER_PAGE, total: inRange }, turnTo);
}

function heading({ heading, className, about = "", sorts }: TableColumn): HTMLElement {
  const made = element("th", { scope: "col", className, title: about });
  if (!sorts) return Object.assign(made, { textContent: heading });
  const { by, descending } = currentOrder();
  const onclick = () => {
    chosenOrder = { by: sorts, descending: by === sorts ? !descending : sorts !== "when" };
    turnTo(0);
  };
  const arrow = element("span", { className: "arrow" });
  made.append(element("button", { type: "button", name: `sort ${sorts}`, onclick }, heading, arrow));
  if (by === sorts) made.ariaSort = descending ? "descending" : "ascending";
  return made;
}

export async function zoomTo({
  series,
  surroundings,
  index,
}: Pick<ListedChange, "series" | "surroundings" | "index">): Promise<void> {
  pause();
  if (isOverview()) await openSeries(series);
  show(surroundings, index);
  byId("panes").scrollIntoView({ block: "nearest" });
}

function row(change: ListedChange, columns: TableColumn[]): HTMLElement {
  const cells = columns.map(({ className, content }) => element("td", { className }, ...content(change)));
  const made = element("tr", { onclick: () => zoomTo(change) }, ...cells);
  made.dataset.index = String(change.index);
  return made;
}

function markChosen(): void {
  for (const row of byId<HTMLTableSectionElement>("change-rows").rows) {
    row.ariaCurrent = String(row.dataset.index === String(state.chosen));
  }
}

function whyNone(): string {
  const { analysing, stopped, subject } = state;
  if (analysing) return "Looking for changes…";
  return stopped || !subject?.series ? "No result." : "No change to list.";
}
