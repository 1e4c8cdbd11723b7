// What the chart is of.
import { isStream, state, watch } from "../app/state.ts";
import { byId, fill } from "../dom.ts";
import { counted, formatPosition } from "../model/format.ts";
import { guessControl } from "./reading/guesses.ts";

export function mountCaption(): void {
  watch(["source", "reading", "problem"], () => {
    if (state.reading) return;
    const { source, origin, problem } = state;
    if (problem && !source) byId("title").textContent = "Nothing to show";
    if (!source || !origin) return;
    const { reading } = source;
    byId("title").textContent = origin.title;
    byId("about").textContent = `${origin.about ?? ""} ${isStream() ? "" : describeRows()}`.trim();
    byId("credit").textContent = origin.credit ?? "";
    fill(byId("series"), reading && guessControl("series", reading, "caption"));
  });
}

function describeRows(): string {
  const { rows, extent } = state.status;
  const calendar = state.source?.calendar;
  const dates = calendar && `, ${formatPosition(extent.from, calendar)} to ${formatPosition(extent.to, calendar)}`;
  return `${counted(rows, "row")}${dates ?? ""}.`;
}
