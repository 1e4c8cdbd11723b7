// Progress, errors and doubts, each with the control that deals with it.
import type { Doubt } from "shiftpoint/table";
import { analyse } from "../app/analysis.ts";
import { reread } from "../app/sources.ts";
import { type Problem, state, update, watch } from "../app/state.ts";
import { button, byId, element, fill, setText } from "../dom.ts";
import type { Reading } from "../model/source.ts";
import { GUESSES, guessControl, labelOf } from "./reading/guesses.ts";
import { showTab } from "./tabs.ts";

const MOST_CHOICES = 8;
const MOST_DOUBTS = 3;

export function mountNotices(): void {
  mountTask();
  watch(["problem"], () => {
    fill(byId("problem"), state.problem && problemNotice(state.problem));
    if (state.problem) byId("problem").scrollIntoView({ block: "nearest" });
  });
  watch(["source", "subject", "stopped", "reading"], () => {
    if (state.reading) return;
    const { source, stopped } = state;
    const reading = source?.reading;
    fill(
      byId("doubts"),
      stopped &&
        notice(
          "doubt",
          "Cancelled before the end.",
          button("Analyse again", () => analyse()),
        ),
      state.subject?.series === 0 && notice("doubt", "No column is chosen to analyse.", reviewButton()),
      ...(reading?.doubts.slice(0, MOST_DOUBTS).map((doubt, nth) => doubtNotice(doubt, reading, nth)) ?? []),
    );
  });
}

export function notice(kind: string, text: HTMLElement | string, ...controls: HTMLElement[]): HTMLElement {
  const row = element("div", { className: "row" }, ...controls);
  return element("div", { className: `notice ${kind}` }, element("p", {}, text), row);
}

/** Shows a remark until it is dismissed or replaced. With no text, clears the last. */
export function showAside(text: string | false, ...controls: HTMLElement[]): void {
  const dismiss = dismissButton(() => showAside(false));
  fill(byId("aside"), text && notice("news", text, ...controls, dismiss));
}

function dismissButton(dismiss: () => void): HTMLElement {
  return Object.assign(button("Dismiss", dismiss), { className: "quiet" });
}

function mountTask(): void {
  const bar = byId<HTMLProgressElement>("task-progress");
  const current = () => state.reading ?? state.analysing;
  byId("cancel").onclick = () => current()?.cancel();
  watch(["reading", "analysing", "subject"], () => {
    const task = current();
    byId("task").hidden = !task;
    document.body.classList.toggle("awaiting", state.analysing !== null && !state.subject);
    byId("plots").ariaBusy = String(task !== null);
    if (!task) return;
    setText(byId("task-label"), task.label);
    if (task.done === null) bar.removeAttribute("value");
    else bar.value = task.done;
  });
}

function problemNotice(problem: Problem): HTMLElement {
  const { title, failure, unread } = problem;
  const isQuestion = failure.code === "ambiguous";
  const heading = element("strong", {}, isQuestion ? `${unread?.origin.title} needs your choice` : title);
  const dismiss = dismissButton(() => update({ problem: null }));
  const text = element("span", {}, heading, failure.message);
  return notice(isQuestion ? "doubt" : "problem", text, ...waysToRead(problem), dismiss);
}

function waysToRead({ failure: { option, choices = [] }, unread }: Problem): HTMLElement[] {
  if (!unread || !option || option === "types") return [];
  const settle = (choice: unknown) => () => reread({ [option]: choice }, unread.request, unread.origin);
  const buttons = choices.slice(0, MOST_CHOICES).map((choice) => button(labelOf(option, choice), settle(choice)));
  return buttons.length > 0 ? [element("span", { className: "hint" }, `${GUESSES[option].label}:`), ...buttons] : [];
}

function doubtNotice({ option, message }: Doubt, reading: Reading, nth: number): HTMLElement {
  return notice("doubt", message, guessControl(option, reading, `doubt ${nth}`) ?? reviewButton());
}

function reviewButton(): HTMLElement {
  return button("Review the columns", () => showTab("reading"));
}
