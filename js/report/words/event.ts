// An event in plain words: how large it was, when it began, and how long it lasted or that it still holds.
import { type Levels, shareLeft } from "../events/course.js";
import { type Episode, spanOf } from "../events/episodes.js";
import { formatIdentifier } from "../identifiers.js";
import type { Identified } from "../types.js";
import { describe } from "./describe.js";
import { counted, formatNumber, formatPair, formatWhole, listOf, percentageOf, withUnit } from "./numbers.js";
import { type Subject, subjectOf } from "./subject.js";
import { formatDuration, formatPlace, onDate } from "./times.js";

/** A move still holds as it was while this share of it is left. */
const MOST_OF_IT = 2 / 3;
/** Past this size a move is plain to see, and its share of the level says more about which matters. */
const PLAIN = 20;
/** An event in more series than this is told in short. */
const FEW = 4;

/** The `members` began together. Those that last and those that are over each get a clause, the more numerous first. */
export function describeEvent(members: Episode[], identified: Identified, idName = ""): string {
  const at = identified.id === undefined ? "" : `, at ${formatIdentifier(identified, idName)}`;
  if (members[0].flips) return flipped(members, at);
  const ranked = [...members].sort((a, b) => plainness(b) - plainness(a));
  const [lasting, ended] = [true, false].map((lasts) => ranked.filter(({ end }) => (end === undefined) === lasts));
  if (lasting.length >= ended.length) {
    const holding = stillHolding(lasting, `, ${startOf(lasting[0])}${at}`);
    if (ended.length === 0) return holding;
    // Among many, what has passed needs no figures of its own.
    if (members.length > FEW) return `${holding}; ${namesOf(ended)} changed too, ${forHowLong(ended)}`;
    return `${holding}; ${over(ended, " from then")}`;
  }
  const start = `${isRagged(ended) ? "about " : ""}${placeOf(ended[0], ended[0].start)}`;
  const gone = over(ended, ` from ${start}${at}`);
  return lasting.length > 0 ? `${gone}; ${stillHolding(lasting, " then too")}` : gone;
}

/** Whether some `episodes` that have ended began further apart than a tenth of their length. */
function isRagged(episodes: Episode[]): boolean {
  return episodes.some((one) => Math.abs(spanOf(one).from - spanOf(episodes[0]).from) > lengthOf(episodes[0]) / 10);
}

const plainness = ({ changes, moved }: Episode) =>
  Math.min(changes[0].size, PLAIN) + Math.min(Math.abs(moved.relativeShift ?? 1), 10) / 10;
const subjectIn = ({ series, moved }: Episode): Subject => subjectOf(moved.channel, series);
const namesOf = (episodes: Episode[]) => listOf([...new Set(episodes.map((episode) => subjectIn(episode).name))]);
const isStep = ({ levels, moved, held }: Episode) => levels !== undefined && held.length > 0 && moved.kind !== "trend";
const lengthOf = (episode: Episode) => spanOf(episode).to - spanOf(episode).from;
const placeOf = ({ series }: Episode, index: number) => formatPlace(index, series.time, series.timeZone);

function startOf({ series: { time, timeZone }, start }: Episode): string {
  return time ? onDate(time[start], time, timeZone) : `at point ${formatWhole(start)}`;
}

/** The sentence of its first change, in its own channel. */
function firstMove({ series, moved, changes }: Episode): string {
  return describe({ ...changes[0], channels: [moved] }, { ...series, dated: false });
}

/** "a and b rose 18%, and c fell 5–9%". There is none if any size cannot be told as a percentage. */
function movesOf(
  episodes: Episode[],
  say: (names: Episode[], isUp: boolean, size: string) => string,
): string | undefined {
  const shareOf = (episode: Episode) => {
    const { from } = episode.levels ?? { from: 0 };
    return isStep(episode) && !wentBothWays(episode)
      ? percentageOf(from, farthest(episode), subjectIn(episode).unit)
      : undefined;
  };
  const shares = new Map(episodes.map((episode) => [episode, shareOf(episode)]));
  if ([...shares.values()].includes(undefined)) return undefined;
  const isUp = (episode: Episode) => farthest(episode) > (episode.levels as Levels).from;
  const clauses = [isUp(episodes[0]), !isUp(episodes[0])].flatMap((way) => {
    const group = episodes.filter((episode) => isUp(episode) === way);
    if (group.length === 0) return [];
    const sizes = group.map((episode) => shares.get(episode) as number).sort((a, b) => a - b);
    const [least, most] = [sizes[0], sizes[sizes.length - 1]].map((size) => formatNumber(size));
    return say(group, way, least === most ? `${most}%` : `${least}–${most}%`);
  });
  return clauses.join(", and ");
}

function farthest({ levels, held }: Episode): number {
  const from = levels?.from ?? 0;
  return held.reduce((far, level) => (Math.abs(level - from) > Math.abs(far - from) ? level : far), from);
}

function wentBothWays({ levels, held }: Episode): boolean {
  return held.some((level) => levels && shareLeft(levels, level, 0) < -1 / 3);
}

function stillHolding(episodes: Episode[], start: string): string {
  const [lead] = episodes;
  const ending = `${start}, and ${howMuchHolds(episodes)}`;
  if (episodes.length === 1) return firstMove(lead) + ending;
  const all = movesOf(episodes, (group, isUp, size) => `${namesOf(group)} ${isUp ? "rose" : "fell"} ${size}`);
  return all ? all + ending : `${namesOf(episodes)} changed${ending.replace(/^,/, "")} (${firstMove(lead)})`;
}

function howMuchHolds(episodes: Episode[]): string {
  const isPartial = (one: Episode) => isStep(one) && shareLeft(one.levels as Levels, one.now as number, 0) < MOST_OF_IT;
  const isGone = (one: Episode) => shareLeft(one.levels as Levels, one.now as number, 0) <= 0;
  const isUnknown = (one: Episode) => (isStep(one) ? isGone(one) : one.hasChangedSince);
  const [lead] = episodes;
  if (episodes.every(isUnknown)) return `${episodes.length > 1 ? "have" : "has"} changed again since`;
  if (!episodes.some((one) => isPartial(one) || isUnknown(one))) return "that still holds";
  const whole = episodes.filter((one) => !isPartial(one) && !isUnknown(one)).length;
  if (episodes.length > FEW && whole > 1) return `that still holds in ${formatWhole(whole)} of them`;
  if (episodes.length > 1) return "part of that still holds";
  const { from, to } = lead.levels as Levels;
  const now = formatNumber((lead.swell ?? 1) * (lead.now as number), (to - from) / 10);
  return `part of that still holds: it is now about ${withUnit(now, subjectIn(lead).unit)}`;
}

export function durationOf(episode: Episode): string {
  return episode.series.time ? formatDuration(lengthOf(episode)) : counted(lengthOf(episode), "point");
}

/** "for 14 days", or "for up to 14 days" if they came back at quite different times. */
function forHowLong(episodes: Episode[]): string {
  const sorted = [...episodes].sort((a, b) => lengthOf(b) - lengthOf(a));
  const [longest, shortest] = [sorted[0], sorted[sorted.length - 1]];
  return `for ${lengthOf(shortest) < 0.8 * lengthOf(longest) ? "up to " : ""}${durationOf(longest)}`;
}

function over(episodes: Episode[], start: string): string {
  const [[lead], have] = [episodes, episodes.length > 1 ? "have" : "has"];
  let outcome = `${have} recovered`;
  if (episodes.every(({ overshot }) => overshot)) outcome = `${have} since gone past the old level`;
  if (episodes.every(({ isLost }) => isLost)) outcome = `${have} lost that gain`;
  const ending = `${forHowLong(episodes)}${start}, and ${outcome}`;
  if (episodes.length === 1) return isStep(lead) ? `${whereItWas(lead)}, ${ending}` : `${firstMove(lead)}, ${ending}`;
  const all = movesOf(episodes, were);
  return all
    ? `${all} ${ending}`
    : `${namesOf(episodes)} behaved differently ${ending} (${isStep(lead) ? whereItWas(lead) : firstMove(lead)})`;
}

function were(group: Episode[], isUp: boolean, size: string): string {
  const upTo = group.some(({ held, hasFaded }) => held.length > 1 || hasFaded) ? "up to " : "";
  return `${namesOf(group)} ${group.length > 1 ? "were" : "was"} ${upTo}${size} ${isUp ? "higher" : "lower"}`;
}

/** "p95 was 53% higher, at 153 instead of 100 ms". */
function whereItWas(episode: Episode): string {
  const [{ swell = 1 }, { name, unit }] = [episode, subjectIn(episode)];
  const from = swell * (episode.levels as Levels).from;
  const instead = (level: number) => formatPair(level, "instead of", from, unit);
  const sorted = episode.held.map((level) => swell * level).sort((a, b) => a - b);
  if (wentBothWays(episode)) {
    return `${name} was as low as ${formatNumber(sorted[0], (from - sorted[0]) / 10)} and as high as ${instead(sorted[sorted.length - 1])}`;
  }
  const share = movesOf([episode], were);
  return `${share ? `${share},` : `${name} was`} at ${instead(swell * farthest(episode))}`;
}

function flipped(episodes: Episode[], at: string): string {
  const [lead] = episodes;
  const { levels, changes, end, flips = [] } = lead;
  const [{ from, to }, { name, unit }] = [levels as Levels, subjectIn(lead)];
  const states = `${name} flipped between ${formatPair(from, "and", to, unit)} ${formatWhole(flips.length)} times`;
  const state = withUnit(formatNumber(end === undefined ? to : from, (to - from) / 10), unit);
  const since = placeOf(lead, end ?? changes[changes.length - 1].index);
  const ending =
    end === undefined
      ? `has been at ${state} since ${since}, which still holds`
      : `has been back at ${state} since ${since}`;
  const others = episodes.length > 1 ? `; ${namesOf(episodes.slice(1))} flipped too` : "";
  return `${states}, first ${startOf(lead)}${at}, and ${ending}${others}`;
}
