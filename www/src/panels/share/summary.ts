// The answer as plain text, for a chat or a ticket.
import { state } from "../../app/state.ts";
import { formatWhole } from "../../model/format.ts";
import { DEFAULT_SETTINGS, METHODS } from "../../model/settings.ts";
import { aboutOnShow, titleOnShow } from "../caption.ts";

/** The headline, and the notes under it. */
export function sentencesOnShow(): string[] {
  if (!state.answer) return [];
  const { headline, notes } = state.answer;
  return [headline.join(" "), notes.join(" ")].filter(Boolean);
}

/** How the results were got. */
export function provenance(): string {
  const { mode, method, sensitivity, waveform } = state.settings;
  const parts = [
    mode === "live" ? "live" : "with hindsight",
    method !== DEFAULT_SETTINGS.method && `by the method ${METHODS[method].name}`,
    waveform && method === "adaptive" && "as a waveform",
    sensitivity !== DEFAULT_SETTINGS.sensitivity && `at sensitivity ${sensitivity}`,
  ];
  const hasClock = /minute|second/.test(state.source?.calendar?.grain ?? "");
  return `Found by shiftpoint, ${parts.filter(Boolean).join(", ")}.${hasClock ? " Times are in UTC." : ""}`;
}

export function summary(): string {
  const { verdict = "", headline = [], notes = [], largest = [], others = 0 } = state.answer ?? {};
  const lines = [
    titleOnShow(),
    aboutOnShow(),
    "",
    largest.length > 1 ? `${verdict}, largest first:` : headline.join(" ").trim(),
    ...(largest.length > 1 ? largest.map((sentence) => `- ${sentence}`) : []),
    others > 0 && `- and ${formatWhole(others)} more`,
    "",
    ...notes,
    provenance(),
    Boolean(state.origin?.example) && location.href,
  ];
  return lines.filter((line) => typeof line === "string").join("\n");
}
