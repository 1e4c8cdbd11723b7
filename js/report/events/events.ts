// Findings as events: what began together, in any series, with what undid it.
import { groupBy } from "../../groups.js";
import type { Change } from "../../types.js";
import { numberMoments } from "../moments.js";
import type { EventSpan, Finding, ReportEvent, SeriesChannel, SeriesResult } from "../types.js";
import { isRate } from "../units.js";
import { describeEvent, durationOf } from "../words/event.js";
import { shareLeft } from "./course.js";
import { type Episode, episodesOf, hasOnlyEnd } from "./episodes.js";
import { joinFlips } from "./flips.js";
import { joinIncidents } from "./incidents.js";

/** One cause may show in a series this many points sooner or later than in another. A commit's shows at once. */
const SLACK = 2;
/** An opening level is brief if it takes less than this share of the series, and less time than the next. */
const OPENING = 1 / 8;

export interface Setting {
  higherIsBetter: readonly string[];
  /** What the table calls its identifiers, if it has any. */
  idName?: string;
}

/** A series with all of its changes, and the index of the first point at which one may be reported. */
export interface History {
  series: SeriesResult;
  first: number;
}

/** The events of `all` the series, and those of `each` by itself. */
export function eventsOf(
  histories: History[],
  findings: Finding[],
  setting: Setting,
): { all: ReportEvent[]; each: ReportEvent[][] } {
  const findingOf = new Map(findings.map((finding) => [finding.change, finding]));
  const isReported = ({ changes }: Episode) => changes.some((change) => findingOf.has(change));
  const episodes = histories.map((history) => episodesIn(history, setting).filter(isReported));
  const each = episodes.map((own) => asEvents(own, findingOf, setting));
  return { all: each.length === 1 ? each[0] : asEvents(episodes.flat(), findingOf, setting), each };
}

function asEvents(episodes: Episode[], findingOf: Map<Change, Finding>, setting: Setting): ReportEvent[] {
  const groups = setting.idName ? together(episodes, 0) : joinIncidents(together(episodes, SLACK));
  const events = groups.map((members) => {
    members.sort(bySize);
    const lasting = members.filter(({ end }) => end === undefined);
    const leading = lasting.length > 0 ? lasting : members;
    const [lead] = leading;
    const { id, idRange } = hasOnlyEnd(lead) ? {} : (findingOf.get(lead.changes[0]) ?? {});
    const event = {
      status: lasting.length > 0 ? ("lasting" as const) : ("recovered" as const),
      regression: leading.some((episode) => isForTheWorse(episode, setting)),
      ...(id !== undefined && { id, idRange }),
    };
    return { members, size: lead.changes[0].size, event, text: describeEvent(members, event, setting.idName) };
  });
  events.sort((a, b) => a.event.status.localeCompare(b.event.status) || b.size - a.size);
  // A change of many channels may end one episode and begin another. It is listed with the one that it begins.
  const owners = new Map<Change, unknown>();
  for (const { members } of events) for (const { changes } of members) owners.set(changes[0], members);
  return events.map(({ members, event, text }) => {
    const changes = new Set(members.flatMap((episode) => episode.changes));
    const own = [...changes].filter((change) => (owners.get(change) ?? members) === members);
    const findings = own.flatMap((change) => findingOf.get(change) ?? []);
    return { findings, ...event, text, spans: members.flatMap((episode) => episode.flips ?? episode).map(spanOf) };
  });
}

function spanOf(episode: Episode): EventSpan {
  const { series, start, end } = episode;
  return { series: series.name, start, ...(end !== undefined && { end, duration: durationOf(episode) }) };
}

function episodesIn({ series, first }: History, setting: Setting): Episode[] {
  const moves = series.changes.flatMap((change) => change.channels.map(({ channel }) => ({ channel, change })));
  return [...groupBy(moves, ({ channel }) => channel)].flatMap(([channel, own]) => {
    const changes = own.map(({ change }) => change);
    const episodes = afterStartUp(joinFlips(episodesOf(series, channel, changes)), changes);
    return episodes.flatMap((episode) =>
      isForTheWorse(episode, setting) ? episode : apartFromLoss(episode, changes, first),
    );
  });
}

/**
 * A brief opening level, as while a service starts, was never the usual one. If the channel later visits it and leaves
 * again, that visit is the incident, and not the recovery from the first change.
 */
function afterStartUp(episodes: Episode[], changes: Change[]): Episode[] {
  const [first, next] = episodes;
  if (!first.levels || !next?.levels || first.end === undefined || first.flips) return episodes;
  const { series, moved, levels } = first;
  const isBrief = changes[0].index < Math.min(first.end / 2, OPENING * series.rows.length);
  if (!isBrief || shareLeft(levels, next.levels.to, 0) < 1 / 2) return episodes;
  return [changes.slice(0, 1), changes.slice(1)].flatMap((part) => joinFlips(episodesOf(series, moved.channel, part)));
}

function isForTheWorse({ series, moved, levels }: Episode, { higherIsBetter }: Setting): boolean {
  const channel: SeriesChannel = series.channels[moved.channel];
  const isGain = [channel.name, channel.column].some((name) => higherIsBetter.includes(name)) || isRate(channel);
  return levels !== undefined && levels.to > levels.from !== isGain;
}

/**
 * A gain that had become the usual level is no passing event, so its loss is news of its own. That is so if it lasted
 * longer than it has been lost for, and either came before the `first` point reported on, or outlasted the level before.
 */
function apartFromLoss(episode: Episode, all: Change[], first: number): Episode[] {
  const { series, moved, changes, levels, end, overshot, flips } = episode;
  const loss = changes.find(({ index }) => index === end);
  if (!levels || !loss || overshot || flips) return [episode];
  const [lasted, lostFor] = [loss.index - changes[0].index, series.rows.length - loss.index];
  const isUsual =
    changes[0].index < first ? lasted > lostFor : lasted > Math.max(1.2 * moved.before.count, 2 * lostFor);
  if (!isUsual) return [episode];
  const [since] = episodesOf(series, moved.channel, all.slice(all.indexOf(loss)));
  return [{ ...episode, changes: changes.filter((change) => change !== loss), isLost: true }, since];
}

const bySize = (a: Episode, b: Episode) => b.changes[0].size - a.changes[0].size;

/** The episodes that began at one time. Flips keep to their own kind. */
function together(episodes: Episode[], slack: number): Episode[][] {
  // A vague change would draw a moment away from the sharp ones, so it comes after them.
  const vagueness = ({ changes: [{ interval }] }: Episode) => Math.max(interval[1] - interval[0], slack);
  const ranked = [...episodes].sort((a, b) => vagueness(a) - vagueness(b) || bySize(a, b));
  const starts = [
    ...new Map(ranked.map(({ series, changes: [change] }) => [change, { result: series, change }])).values(),
  ];
  const moments = numberMoments(starts, slack);
  const momentOf = new Map(starts.map(({ change }, nth) => [change, moments[nth]]));
  return [...groupBy(ranked, ({ changes, flips }) => `${momentOf.get(changes[0])} ${Boolean(flips)}`).values()];
}
