// Whole series at a glance: as the cards of the overview, and as the sections of a saved report.
import type { Frame, FrameRequest } from "../../model/frame.ts";
import type { Card, Section, Sections } from "../../model/results.ts";
import type { Analysis } from "../analysis/analysis.ts";
import { findingsOf, LARGEST_FIRST, listed, OLDEST_FIRST, sorted } from "./changes.ts";
import { tell } from "./events.ts";
import { type Extras, frameOf } from "./frame.ts";
import { notesOn } from "./notes.ts";

type Request = Omit<FrameRequest, "range"> & Pick<Extras, "ignore">;

const MOST_LISTED = 50;

function wholeFrame(analysis: Analysis, request: Request): Frame {
  return frameOf(analysis, request, { ...request, range: analysis.series.extent() });
}

export function cardOf(analysis: Analysis, request: Request): Card {
  const { series, labels, hindsight } = analysis;
  const [event] = hindsight?.events ?? [];
  const text = event ? tell(event) : (hindsight?.latestText ?? hindsight?.driftText ?? hindsight?.cycleText ?? "");
  return {
    name: series.name,
    changes: labels.found,
    hasDrifted: Boolean(hindsight?.driftText),
    text,
    frame: wholeFrame(analysis, request),
  };
}

/** An overview has sections for the series that moved, which come first, or if none did, for its first few. */
export function sectionsOf(analyses: Analysis[], most: number, request: Request): Sections {
  const hasMoved = ({ labels, hindsight, live }: Analysis) => Boolean(live || labels.found || hindsight?.driftText);
  const shown = analyses.slice(0, Math.min(most, analyses.filter(hasMoved).length || most));
  const rest = analyses.slice(shown.length);
  const namesOf = (some: Analysis[]) => some.map(({ series }) => series.name);
  return {
    sections: shown.map((analysis) => sectionOf(analysis, request)),
    lesser: namesOf(rest.filter(hasMoved)),
    quiet: namesOf(rest.filter((analysis) => !hasMoved(analysis))),
  };
}

function sectionOf(analysis: Analysis, request: Request): Section {
  const largest = findingsOf([analysis], LARGEST_FIRST).slice(0, MOST_LISTED);
  return {
    name: analysis.series.name,
    frame: wholeFrame(analysis, request),
    notes: notesOn(analysis),
    changes: sorted(largest, OLDEST_FIRST).map(listed),
    others: analysis.labels.found - largest.length,
  };
}
