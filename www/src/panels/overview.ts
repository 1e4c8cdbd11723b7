// A file's several series at a glance, those that changed first.
import { changeSettings } from "../app/analysis.ts";
import { coalesced } from "../app/calls.ts";
import { calendarOnShow, isOverview, LOOK, lookOnShow, state, watch } from "../app/state.ts";
import { drawSmall, smallDataWidth } from "../chart/small.ts";
import { darkScheme, readTheme } from "../chart/theme.ts";
import { breathe, byId, element, fill } from "../dom.ts";
import { counted, formatPosition } from "../model/format.ts";
import type { Card } from "../model/results.ts";
import { showPage } from "./pager.ts";

const CARDS_PER_PAGE = 12;

let page = 0;
let drawn: unknown[] = [];

const redraw = coalesced("Could not draw the overview", async () => {
  const { session, subject } = state;
  const grid = byId("cards");
  byId("overview").hidden = !isOverview();
  if (session !== drawn[0]) fill(grid);
  if (!session || !subject || !isOverview()) return;

  const width = Math.floor(Number.parseFloat(getComputedStyle(grid).gridTemplateColumns));
  const wanted = [session, subject, page, width, JSON.stringify(lookOnShow()), darkScheme.matches];
  if (wanted.every((part, nth) => part === drawn[nth])) return;
  if (session !== drawn[0] || page * CARDS_PER_PAGE >= subject.series) wanted[2] = page = 0;
  drawn = wanted;

  const request = { ...lookOnShow(), width: smallDataWidth(width), compact: false };
  const cards = await session.call("cards", page * CARDS_PER_PAGE, (page + 1) * CARDS_PER_PAGE, request);
  const theme = readTheme();
  const items: HTMLElement[] = [];
  for (const card of cards) {
    const canvas = element("canvas", { role: "img", ariaLabel: `Chart of ${card.name}` });
    drawSmall(canvas, card.frame, width, theme);
    items.push(item(card, canvas));
    await breathe();
  }
  fill(grid, ...items);
  showPage(byId("card-pager"), { page, size: CARDS_PER_PAGE, total: subject.series }, (wanted) => {
    page = wanted;
    redraw();
    byId("chart").scrollIntoView();
  });
});

export function mountOverview(): void {
  watch(["subject", ...LOOK], redraw);
  new ResizeObserver(redraw).observe(byId("cards"));
  darkScheme.addEventListener("change", redraw);
}

export async function openSeries(series: string): Promise<void> {
  await changeSettings({ series });
  byId("all-series").focus({ preventScroll: true });
  byId("chart").scrollIntoView({ block: "nearest" });
}

function item({ name, changes, hasDrifted, text, frame }: Card, canvas: HTMLElement): HTMLElement {
  const calendar = calendarOnShow();
  const ends = [frame.range.from, frame.range.to].map((end) => element("span", {}, formatPosition(end, calendar)));
  const verdict = changes > 0 ? counted(changes, "change") : hasDrifted ? "drifted" : "no change";
  return element(
    "li",
    { className: changes > 0 ? "changed" : "" },
    element(
      "div",
      { className: "apart" },
      element(
        "button",
        { type: "button", name: `open ${name}`, ariaLabel: name, onclick: () => openSeries(name) },
        ...breakable(name),
      ),
      element("span", { className: "count" }, verdict),
    ),
    canvas,
    element("div", { className: "apart ends" }, ...ends),
    element("p", {}, text),
  );
}

/** Lets a name such as "db.pool_wait" wrap after its separators. */
function breakable(name: string): (Node | string)[] {
  return name.split(/(?<=[_./])/).flatMap((part) => [part, element("wbr")]);
}
