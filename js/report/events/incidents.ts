// One fault shows in some series a little sooner or later than in others, but all of them come and go together.
import { firstWhere, quantile } from "../figures.js";
import { type Episode, type Span, spanOf } from "./episodes.js";

/** Two spans are one incident if the time in both is this share of the time in either. */
const OVERLAP = 0.75;

const isPassing = ({ series, end, flips }: Episode) => end !== undefined && !flips && series.channels.length === 1;

function medianSpan(episodes: Episode[]): Span {
  const median = (edge: keyof Span) => quantile(Float64Array.from(episodes, (one) => spanOf(one)[edge]).sort(), 0.5);
  return { from: median("from"), to: median("to") };
}

function overlap(one: Span, other: Span): number {
  const both = Math.min(one.to, other.to) - Math.max(one.from, other.from);
  return both / (Math.max(one.to, other.to) - Math.min(one.from, other.from));
}

/** The `groups`, with each passing episode moved to the widest incident that it shares its span with. */
export function joinIncidents(groups: Episode[][]): Episode[][] {
  const joined = groups.map((): Episode[] => []);
  const counts = groups.map((group) => group.filter(isPassing).length);
  const incidents = groups
    .flatMap((group, nth) => (counts[nth] > 1 ? { nth, ...medianSpan(group.filter(isPassing)) } : []))
    .sort((a, b) => a.from - b.from);

  function home(episode: Episode, own: number): number {
    const span = spanOf(episode);
    const reach = (span.to - span.from) * (1 / OVERLAP - 1);
    const [first, end] = [-reach, reach].map((offset) =>
      firstWhere(incidents, ({ from }) => from > span.from + offset),
    );
    const alike = incidents.slice(first, end).filter((incident) => overlap(incident, span) >= OVERLAP);
    return alike.reduce((widest, { nth }) => (counts[nth] > counts[widest] ? nth : widest), own);
  }

  groups.forEach((group, nth) => {
    for (const episode of group) joined[isPassing(episode) ? home(episode, nth) : nth].push(episode);
  });
  return joined.filter((group) => group.length > 0);
}
