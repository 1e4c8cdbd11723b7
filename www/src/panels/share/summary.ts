// The answer as plain text, for a chat or a ticket.
import { calendarOnShow, state } from "../../app/state.ts";
import { formatWhole } from "../../model/format.ts";
import { DEFAULT_SETTINGS, METHODS } from "../../model/settings.ts";
import { takesZone } from "../../model/source.ts";
import { aboutOnShow, titleOnShow } from "../caption.ts";

/** How the results were got. */
export function provenance(): string {
  const { mode, method, sensitivity, waveform } = state.settings;
  const parts = [
    mode === "live" ? "live" : "with hindsight",
    method !== DEFAULT_SETTINGS.method && `by the method ${METHODS[method].name}`,
    waveform && method === "adaptive" && "as a waveform",
    sensitivity !== DEFAULT_SETTINGS.sensitivity && `at sensitivity ${sensitivity}`,
  ];
  const calendar = calendarOnShow();
  const zone = takesZone(calendar) ? ` Times are in ${calendar?.timeZone ?? "UTC"}.` : "";
  return `Found by shiftpoint, ${parts.filter(Boolean).join(", ")}.${zone}`;
}

export function summary(): string {
  const { verdict = "", headline = [], notes = [], largest = [], others = 0 } = state.answer ?? {};
  const lines = [
    titleOnShow(),
    aboutOnShow(),
    "",
    largest.length > 1 ? `${verdict}:` : headline.join(" ").trim(),
    ...(largest.length > 1 ? largest.map((sentence) => `- ${sentence}`) : []),
    others > 0 && `- and ${formatWhole(others)} more`,
    "",
    ...notes,
    provenance(),
    Boolean(state.origin?.example) && location.href,
  ];
  return lines.filter((line) => typeof line === "string").join("\n");
}
