// What the chart is of, and the answer above it.
import { changeSettings, hasJustStarted } from "../app/analysis.ts";
import { coalesced } from "../app/calls.ts";
import { restIfPlaying } from "../app/playback.ts";
import { calendarOnShow, isOverview, isStream, state, update, watch } from "../app/state.ts";
import { byId, setText } from "../dom.ts";
import { counted, formatRange, formatWhole } from "../model/format.ts";

let answered: { session: unknown; revision: string } | null = null;

const fetchAnswer = coalesced("Could not sum up the changes", async () => {
  const { session, subject, status } = state;
  const isCurrent = answered?.session === session && answered.revision === status.revision;
  if (!session || !subject || isCurrent || hasJustStarted()) return;
  answered = { session, revision: status.revision };
  update({ answer: await session.call("answer") });
  await restIfPlaying();
});

export function mountCaption(): void {
  watch(["status", "analysing"], fetchAnswer);
  watch(["answer", "playing"], () => {
    const { headline: [verdict, lead] = ["", ""], notes = [] } = state.answer ?? {};
    // A stream would talk without end.
    byId("answer").ariaLive = state.playing ? "off" : "polite";
    setText(byId("verdict"), verdict);
    setText(byId("lead"), lead);
    setText(byId("notes"), notes.join(" "));
  });
  watch(["source", "subject", "problem"], () => {
    const { source, origin, problem, subject } = state;
    if (problem && !source) byId("title").textContent = "Nothing to show";
    if (!source || !origin) return;
    setText(byId("title"), titleOnShow());
    setText(byId("about"), aboutOnShow());
    setText(byId("credit"), origin.credit ?? "");
    byId("chart").dataset.showing = isStream() ? "stream" : isOverview() ? "overview" : "file";
    byId("all-series").hidden = subject?.settings.series === undefined;
    setText(byId("all-series-label"), `All ${formatWhole(subject?.series ?? 0)} series`);
  });
  byId("all-series").onclick = async () => {
    await changeSettings({ series: undefined, mode: "hindsight" });
    byId("chart").focus({ preventScroll: true });
  };
}

export function titleOnShow(): string {
  return [state.origin?.title, state.subject?.settings.series].filter(Boolean).join(" › ");
}

export function aboutOnShow(): string {
  const { rows, extent } = state.status;
  const calendar = calendarOnShow();
  const dates = calendar && `, ${formatRange(extent, calendar)}`;
  return `${state.origin?.about ?? ""} ${isStream() ? "" : `${counted(rows, "row")}${dates ?? ""}.`}`.trim();
}
