// What happened, in a few sentences. Those on single events and changes are the package's.
import type { ReportEvent } from "shiftpoint/report";
import { counted, formatWhole } from "../../model/format.ts";
import type { Answer } from "../../model/results.ts";
import { METHODS } from "../../model/settings.ts";
import type { Range } from "../../model/view.ts";
import type { Analysis, Finding } from "../analysis/analysis.ts";
import type { Plan } from "../analysis/plan.ts";
import { findingsOf, idOf, LARGEST_FIRST, within } from "./changes.ts";
import { eventsOf, exampleOf, tell } from "./events.ts";
import { isWeak } from "./figures.ts";
import { adviceOn, describeIgnored, describeLimits, notesOn, notesOnAll } from "./notes.ts";

const MOST_LISTED = 10;

interface Scope {
  isEndless: boolean;
  /** The part of the chart to speak of, if not all of it. */
  range: Range | null;
}

/** A verdict, and the sentences that it counts. `which` says how the `lead` was chosen from them. */
interface Story {
  verdict: string;
  count: number;
  which: string;
  lead: string;
  sentences: string[];
}

/** Of two methods, it speaks for the first. */
export function answerOf(plan: Plan, { isEndless, range }: Scope): Answer | null {
  const { analyses, subject, report } = plan;
  const [first] = analyses;
  if (!first) return null;
  const isOverview = !first.live;
  const shown = isOverview ? analyses : [first];
  const isUnderWay = first.mode === "live" && (isEndless || first.labels.end < first.series.end);
  const events = range ? null : eventsOf(plan);
  const story = events?.length
    ? storyOfEvents(events, plan)
    : (!range && !isOverview && storyOfNoChange(first)) || storyOfChanges(shown, isUnderWay, range);
  const changed = shown.filter(({ labels }) => labels.found > 0).length;
  const where = isOverview
    ? ` in ${changed > 0 ? formatWhole(changed) : "any"} of ${formatWhole(shown.length)} series`
    : "";
  const method = analyses.length > shown.length ? `, by ${METHODS[first.options.method].name}` : "";
  const verdict = story.verdict + where + method;

  const { calendar } = first.series;
  const limits = describeLimits(subject, calendar);
  const notes = isOverview && report ? notesOnAll(report) : notesOn(first);
  const advice = story.count === 0 && !isUnderWay && !limits && !range && adviceOn(shown, subject.settings);
  const isNews = (note: string | false): note is string => note !== false && !(story.lead && note.includes(story.lead));
  return {
    verdict,
    headline: [verdict + (story.lead && !story.which ? ":" : "."), story.lead && `${story.which}${story.lead}.`],
    notes: [...notes, limits, describeIgnored(subject.settings, calendar), advice].filter(isNews),
    largest: story.sentences,
    others: story.count - story.sentences.length,
    hasCycle: shown.some(({ hindsight }) => hindsight?.cycles.length),
  };
}

function storyOfEvents(events: ReportEvent[], { subject, report }: Plan): Story {
  const knowsBetter = subject.settings.better !== undefined;
  const lasting = events.filter(({ status }) => status === "lasting");
  const passing = events.length - lasting.length;
  const worse = knowsBetter ? lasting.filter(({ regression }) => regression).length : 0;
  const counts = [
    lasting.length > 0 &&
      counted(lasting.length, "lasting event") + (worse > 0 ? ` (${formatWhole(worse)} for the worse)` : ""),
    passing > 0 && (lasting.length > 0 ? `${formatWhole(passing)} passing` : counted(passing, "passing event")),
  ];
  const sentences = events.slice(0, MOST_LISTED).map(tell);
  const among = worse > 0 ? " for the worse" : lasting.length > 0 && passing > 0 ? " that lasts" : "";
  const chosen = knowsBetter && worse === 0 ? "The first" : `The largest${among}`;
  const verdict = counts.filter(Boolean).join(" and ");
  const story = { verdict, count: events.length, sentences };
  const example = report && exampleOf(events[0] as ReportEvent, report);
  if (!example) return { ...story, which: events.length === 1 ? "" : `${chosen}: `, lead: sentences[0] ?? "" };
  const reach = events.length === 1 ? "" : `${chosen} is in ${formatWhole(example.count)} series. `;
  return { ...story, which: `${reach}For one, `, lead: example.text };
}

/** A series whose last points are odd, or that drifted, is not said to have stayed put. */
function storyOfNoChange({ hindsight, labels }: Analysis): Story | false {
  const { latestText, driftText } = hindsight ?? {};
  const lead = latestText ?? driftText;
  const verdict = latestText ? "Too soon to tell" : "A gradual move";
  return labels.found === 0 && !!lead && { verdict, count: 1, which: "", lead, sentences: [lead] };
}

function storyOfChanges(analyses: Analysis[], isUnderWay: boolean, range: Range | null): Story {
  const findings = within(findingsOf(analyses, LARGEST_FIRST), range);
  const count = range ? findings.length : analyses.reduce((sum, { labels }) => sum + labels.found, 0);
  const verdict =
    (count > 0 ? counted(count, "change") : "No change") + (range ? " in view" : isUnderWay ? " so far" : "");
  const [lead] = isUnderWay ? findings.toSorted((a, b) => b.change.index - a.change.index) : findings;
  return {
    verdict,
    count,
    which: findings.length === 1 ? "" : isUnderWay ? "The latest: " : "The largest: ",
    lead: lead ? sentenceOf(lead, "brief") : "",
    sentences: findings.slice(0, MOST_LISTED).map((finding) => sentenceOf(finding, "dated")),
  };
}

function sentenceOf({ analysis, change }: Finding, form: "brief" | "dated"): string {
  const id = idOf(analysis.series, change.index);
  // Live, a change is reported as soon as the evidence is just enough, so that says little of the change.
  const isInDoubt = analysis.mode === "hindsight" && isWeak(change);
  return analysis.describe(change, form) + (id && `, at ${id}`) + (isInDoubt ? " (weak evidence)" : "");
}
