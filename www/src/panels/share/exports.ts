// The buttons that pass the results on.
import { attempt } from "../../app/calls.ts";
import { calendarOnShow, isOverview, lookOnShow, state, watch } from "../../app/state.ts";
import { visibleRange } from "../../app/viewport.ts";
import { PICTURE_WIDTH, picture } from "../../chart/picture.ts";
import { dataWidth } from "../../chart/plot.ts";
import { readTheme } from "../../chart/theme.ts";
import { byId, element, icon, save } from "../../dom.ts";
import type { ExportKind } from "../../model/results.ts";
import { spanOf } from "../../model/view.ts";
import type { Remote } from "../../worker/remote.ts";
import type { Session } from "../../worker/session.ts";
import { titleOnShow } from "../caption.ts";
import { copyOnClick } from "../copy.ts";
import { reportPage } from "./report.ts";
import { summary } from "./summary.ts";

/** Of an overview's series. */
const [MOST_IN_PICTURE, MOST_IN_REPORT] = [6, 30];

type Maker = (session: Remote<Session>) => Promise<Blob>;

const fromWorker = (kind: ExportKind): Maker => {
  return (session) => session.call("export", kind);
};

const FILES: { name: string; label: string; extension: string; make: Maker }[] = [
  { name: "changes", label: "Changes", extension: "csv", make: fromWorker("changes") },
  { name: "rows", label: "Labelled rows", extension: "csv", make: fromWorker("rows") },
  { name: "result", label: "Result", extension: "json", make: fromWorker("result") },
  { name: "chart", label: "Chart", extension: "png", make: makePicture },
];

export function mountExports(): void {
  for (const { name, label, extension, make } of FILES) {
    const format = element("small", {}, extension.toUpperCase());
    const button = element("button", { type: "button", name, className: "quiet" }, icon("save"), `${label} `, format);
    saveOnClick(button, extension, make);
    byId("exports").append(button);
  }
  saveOnClick(byId<HTMLButtonElement>("report"), "html", makeReport);
  copyOnClick(byId("copy-summary"), summary);
  watch(["subject", "analysing"], () => {
    for (const id of ["exports", "share"]) {
      byId<HTMLFieldSetElement>(id).disabled = state.analysing !== null || !state.subject?.series;
    }
  });
}

function saveOnClick(button: HTMLButtonElement, extension: string, make: Maker): void {
  button.onclick = async () => {
    const { session, origin, subject } = state;
    if (!session || !origin || button.ariaBusy) return;
    const stem = stemOf(`${origin.title.replace(/\.\w{1,5}$/, "")} ${subject?.settings.series ?? ""}`);
    button.ariaBusy = "true";
    await attempt("Could not export", async () => save(await make(session), `${stem}-${button.name}.${extension}`));
    button.ariaBusy = null;
  };
}

function stemOf(title: string): string {
  return (title.match(/[\p{L}\p{N}_]+/gu) ?? ["data"]).join("-").toLowerCase().slice(0, 80);
}

function pictureRequest() {
  return { width: dataWidth(PICTURE_WIDTH), ...lookOnShow() };
}

async function makePicture(session: Remote<Session>): Promise<Blob> {
  const frames = isOverview()
    ? (await session.call("sections", MOST_IN_PICTURE, pictureRequest())).sections.map(({ frame }) => frame)
    : await session.call("frames", { ...pictureRequest(), range: visibleRange() });
  // The headline speaks only of what the picture shows.
  const isPartial = !isOverview() && spanOf(visibleRange()) < spanOf(state.status.extent);
  const { headline = [], notes = [] } = (await session.call("answer", isPartial ? visibleRange() : null)) ?? {};
  const sentences = [headline.join(" "), notes.join(" ")].filter(Boolean);
  return picture(titleOnShow(), sentences, frames, { calendar: calendarOnShow(), theme: readTheme() });
}

async function makeReport(session: Remote<Session>): Promise<Blob> {
  const page = await reportPage(await session.call("sections", MOST_IN_REPORT, pictureRequest()));
  return new Blob([page], { type: "text/html" });
}
