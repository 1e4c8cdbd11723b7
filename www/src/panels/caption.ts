// What the chart is of, and what it means.
import { isStream, state, watch } from "../app/state.ts";
import { byId, fill } from "../dom.ts";
import { counted, formatPosition } from "../model/format.ts";
import { guessControl } from "./reading/guesses.ts";

const MEANING = "Colours group similar points, and vertical lines mark the changes found.";

export function mountCaption(): void {
  watch(["source", "problem"], () => {
    const { source, origin } = state;
    if (!source || !origin) return;
    const { reading } = source;
    byId("title").textContent = origin.title;
    byId("about").textContent = [origin.about, isStream() || describeRows(), MEANING].filter(isText).join(" ");
    byId("credit").textContent = origin.credit ?? "";
    fill(byId("series"), reading && guessControl("series", reading, "caption"));
  });
}

const isText = (part: unknown) => typeof part === "string";

function describeRows(): string {
  const { rows, extent } = state.status;
  const calendar = state.source?.calendar;
  const dates = calendar && `, ${formatPosition(extent.from, calendar)} to ${formatPosition(extent.to, calendar)}`;
  return `${counted(rows, "row")}${dates ?? ""}.`;
}
