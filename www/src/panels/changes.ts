// The table of changes.
import { hasJustStarted } from "../app/analysis.ts";
import { coalesced } from "../app/calls.ts";
import { pause } from "../app/playback.ts";
import { isStream, state, update, watch } from "../app/state.ts";
import { show } from "../app/viewport.ts";
import { byId, element, fill } from "../dom.ts";
import { counted, formatWhole } from "../model/format.ts";
import { CHANGES_PER_PAGE, type ChangeList, type ListedChange } from "../model/frame.ts";
import { METHODS } from "../model/settings.ts";
import { describeEvidence } from "../model/wording.ts";

/** A fast stream changes the list with every frame, which nobody could read. */
const REST_MS = 250;
const FEWEST_ROWS = 8;

interface TableColumn {
  heading: string;
  className: string;
  applies?(): boolean;
  content(change: ListedChange): (HTMLElement | string)[];
}

const COLUMNS: TableColumn[] = [
  {
    heading: "When",
    className: "when",
    content: ({ method, index, when }) => [
      element("button", { type: "button", name: `${method} ${index}`, title: "Zoom to this change" }, when),
    ],
  },
  {
    heading: "Method",
    className: "method",
    applies: () => state.settings.rival !== null,
    content: ({ method }) => [METHODS[method].name],
  },
  {
    heading: "What changed",
    className: "what",
    content: ({ sentences: [first = "", ...rest] }) => [first, element("small", {}, rest.join("; "))],
  },
  {
    heading: "Confirmed after",
    className: "figure",
    applies: () => state.settings.mode === "live",
    content: ({ delay }) => [delay === null ? "" : counted(delay, "point")],
  },
  {
    heading: "Evidence",
    className: "figure",
    content: ({ probability }) => [describeEvidence(probability)],
  },
];

let page = 0;
let listed: { session: unknown; key: string } | null = null;

const refresh = coalesced("Could not list the changes", async () => {
  const { session, status, analysing, stopped } = state;
  const key = `${status.revision} ${page} ${stopped} ${analysing !== null}`;
  if (!session || hasJustStarted() || (listed?.session === session && listed.key === key)) return;
  if (listed?.session !== session) page = 0;
  listed = { session, key };
  render(await session.call("changes", page));
  if (state.playing) await new Promise((resume) => setTimeout(resume, REST_MS));
});

export function mountChanges(): void {
  const turn = (pages: number) => {
    page += pages;
    byId("change-scroll").scrollTop = 0;
    refresh();
  };
  byId("page-back").onclick = () => turn(-1);
  byId("page-on").onclick = () => turn(1);
  watch(["status", "analysing"], refresh);
  watch(["chosen"], markChosen);
}

function render({ total, skipped, changes }: ChangeList): void {
  const columns = COLUMNS.filter(({ applies }) => applies?.() ?? true);
  const headings = columns.map(({ heading, className }) => element("th", { scope: "col", className }, heading));
  fill(byId("change-head"), element("tr", {}, ...headings));
  fill(byId("change-rows"), ...changes.map((change) => row(change, columns)));
  markChosen();
  byId("change-count").textContent = formatWhole(total);
  byId("change-scroll").hidden = total === 0;
  Object.assign(byId("no-changes"), { hidden: total > 0, textContent: whyNone() });

  page = skipped / CHANGES_PER_PAGE;
  const end = skipped + changes.length;
  byId("pager").hidden = total <= CHANGES_PER_PAGE;
  byId("page-range").textContent = `${formatWhole(skipped + 1)} to ${formatWhole(end)} of ${formatWhole(total)}`;
  byId<HTMLButtonElement>("page-back").disabled = skipped === 0;
  byId<HTMLButtonElement>("page-on").disabled = end === total;
}

function row(change: ListedChange, columns: TableColumn[]): HTMLElement {
  const onclick = () => {
    pause();
    show(change.surroundings);
    update({ chosen: change.index });
    byId("panes").scrollIntoView({ block: "nearest" });
  };
  const cells = columns.map(({ className, content }) => element("td", { className }, ...content(change)));
  const made = element("tr", { onclick }, ...cells);
  made.dataset.index = String(change.index);
  return made;
}

function markChosen(): void {
  for (const row of byId<HTMLTableSectionElement>("change-rows").rows) {
    row.ariaCurrent = String(row.dataset.index === String(state.chosen));
  }
}

function whyNone(): string {
  const { analysing, stopped, source, status } = state;
  if (analysing) return "Looking for changes…";
  if (stopped || !source?.channels.length) return "No result.";
  if (isStream() || status.position < status.rows) return "No change so far.";
  if (status.rows < FEWEST_ROWS) return `${counted(status.rows, "row")} is too few to tell a change from noise.`;
  return `No change found.${state.settings.sensitivity < 1 ? " A higher sensitivity would report fainter ones." : ""}`;
}
