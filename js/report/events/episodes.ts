// A channel's changes as episodes: each begins with one, takes in those that undo it, and has ended or has not.
import type { Change, ChannelChange } from "../../types.js";
import type { Numbers, Range } from "../figures.js";
import type { SeriesResult } from "../types.js";
import { bendsAgain, levelsOf, type Moved } from "../words/moves.js";
import { subjectOf } from "../words/subject.js";
import { departureIn, type Levels, levelIn, netOfCycle, noiseIn, returnIn, shareLeft } from "./course.js";

/** The later half of this many points are those just before a change. */
const NEAR = 20;
/** An excursion on a wandering level is sought within this many points. */
const LATELY = 60;
/** A level is brief if it lasts less than this share of the time that the next does. */
const BRIEF = 0.1;
/** A level that takes no more than this share of its segment is not the usual one there. */
const EXCURSION = 1 / 3;

export interface Episode {
  series: SeriesResult;
  /** What its first change did in its channel. */
  moved: ChannelChange;
  /** Oldest first. */
  changes: Change[];
  /** The index at which it began. That is before its first change if only its end was reported. */
  start: number;
  /** Where the level moved from and to, if it did, and each that it has held since. */
  levels?: Levels;
  held: number[];
  /** How many times those levels the values stood at its first change, where a cycle multiplies them. */
  swell?: number;
  /** The index from which it is undone. It `overshot` if the level went on past where it had been. */
  end?: number;
  overshot?: boolean;
  /** Whether it began or ended with no change, and so was not at one level throughout. */
  hasFaded?: boolean;
  /** While it lasts: the level now, and whether the channel has changed again. */
  now?: number;
  hasChangedSince?: boolean;
  /** Whether it was a gain that had become usual, so that its end is an episode of its own. */
  isLost?: boolean;
  /** Each time that the level went to its other state, where that was many times. */
  flips?: Episode[];
}

/** In milliseconds, or in points where there are no times. */
export interface Span {
  from: number;
  to: number;
}

export function spanOf({ series: { time }, start, end = start }: Episode): Span {
  return { from: time?.[start] ?? start, to: time?.[end] ?? end };
}

/** The episodes of one channel, oldest first. */
export function episodesOf(series: SeriesResult, channel: number, changes: Change[]): Episode[] {
  const values = series.channels[channel].type === "category" ? [] : netOfCycle(series, channel);
  const confine = confinerOf(values.length > 0 ? (series.channels[channel].values as Numbers) : []);
  const edges = [0, ...changes.map(({ index }) => index), series.rows.length];
  const begun = changes.map((change, nth) => {
    const episode = begin(series, channel, change, values, { start: change.index, end: edges[nth + 2] }, confine);
    return endedBy(episode, values, { start: edges[nth], end: change.index }) ?? episode;
  });
  const segments = new Map(
    changes.map((change, nth) => [change, { start: change.index, end: begun[nth + 1]?.start ?? series.rows.length }]),
  );
  const ended = endByValues(joinReverted(begun), values, segments);
  const [last] = changes.slice(-1);
  const now = last && levelIn(values, segments.get(last) as Range);
  const hasChangedSince = ({ moved, changes: [change] }: Episode) =>
    change !== last ||
    (moved.kind === "trend" && bendsAgain({ ...moved, index: change.index } as Moved, subjectOf(channel, series)));
  return ended.map((one) =>
    one.end === undefined ? { ...one, now: confine(now, one.swell), hasChangedSince: hasChangedSince(one) } : one,
  );
}

type Confiner = (level: number, swell?: number) => number;

/** Keeps a level among the `values`, as it will be told. Net of a cycle it can lie far outside them, as in an outage. */
function confinerOf(values: Numbers): Confiner {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let at = 0; at < values.length; at++) {
    if (values[at] < low) low = values[at];
    if (values[at] > high) high = values[at];
  }
  return (level, swell = 1) => Math.min(high / swell, Math.max(low / swell, level));
}

function begin(
  series: SeriesResult,
  channel: number,
  change: Change,
  values: Numbers,
  segment: Range,
  confine: Confiner,
): Episode {
  const moved = change.channels.find((one) => one.channel === channel) as ChannelChange;
  const episode = { series, moved, changes: [change], start: change.index, held: [] };
  if (moved.before.shares || moved.before.count === 0 || moved.after.count === 0) return episode;
  const numeric = { ...moved, index: change.index } as Moved;
  const { before, after, shift = 0 } = numeric;
  if (series.channels[channel].type === "binary") return { ...episode, levels: { from: before.mean, to: after.mean } };
  if (moved.kind !== "level" && moved.kind !== "trend" && Math.abs(shift) <= 2 * Math.max(before.sd, after.sd))
    return episode;
  const justBefore = levelIn(values, { start: change.index - Math.min(before.count, NEAR), end: change.index });
  const told = levelsOf(numeric, subjectOf(channel, series));
  const cycle = (series.channels[channel].values as Numbers)[change.index] - values[change.index];
  const swell = swellOf(told[0], justBefore, cycle);
  const [from, stepped] = told.map((level) => level / swell);
  const [later, noise] = [confine(levelIn(values, segment), swell), noiseIn(values, segment)];
  // A turn has moved the level by as far as it has led.
  const to = moved.kind === "trend" ? later : stepped;
  const hasLed = (to - from) * (after.slope - before.slope) > 0 && Math.abs(to - from) > 3 * noise;
  // A turn that only ends a climb is no move of its own, but it shows how high the climb went.
  if (moved.kind === "trend" ? !hasLed : to === from) return { ...episode, held: [to] };
  // The level may go on well past its first step.
  const hasGoneOn = (later - from) / (to - from) > 1.5 && Math.abs(later - to) > 2 * noise;
  const levels = { from, to, doubt: Math.abs(justBefore - from) || 0 };
  return { ...episode, levels, swell, held: hasGoneOn ? [to, later] : [to] };
}

/** Under a cycle that grows with the level, the level that is `told` includes what the `cycle` adds just then. */
function swellOf(told: number, net: number, cycle: number): number {
  return told * net > 0 && Math.abs(told - cycle - net) < Math.abs(told - net) / 2 ? told / net : 1;
}

/** The excursion that a step ends, if that began in the segment `before` with no change. Such a step is no new level. */
function endedBy(step: Episode, values: Numbers, before: Range): Episode | undefined {
  const { levels, held, moved, changes } = step;
  if (!levels || held.length !== 1 || moved.kind === "trend" || changes[0].reverts !== undefined) return undefined;
  const excursion = { from: levels.to, to: levels.from };
  if (shareLeft(excursion, levelIn(values, before), 0) > 1 / 2) return undefined;
  // A level that wanders is at its old height only near the excursion.
  const lately = { start: Math.max(before.start, before.end - LATELY), end: before.end };
  const doubt = Math.abs(levels.to - levels.from) / 10;
  const start = departureIn(values, before, excursion) ?? departureIn(values, lately, { ...excursion, doubt });
  if (start === undefined || before.end - start > EXCURSION * (before.end - before.start)) return undefined;
  return { ...step, levels: excursion, held: [levels.from], start, end: before.end, hasFaded: true };
}

export const hasOnlyEnd = ({ start, changes }: Episode) => start < changes[0].index;

/** Each change that reverts another joins that one's episode, with any between them that had not ended. */
function joinReverted(begun: Episode[]): Episode[] {
  const [open, all]: Episode[][] = [[], []];
  for (const episode of begun) {
    if (hasOnlyEnd(episode)) {
      all.push(episode);
      continue;
    }
    const [change] = episode.changes;
    const nth =
      change.reverts === undefined ? -1 : open.findLastIndex(({ changes }) => changes[0].index === change.reverts);
    const previous = open.at(-1);
    if (nth < 0 && previous && endsBurst(previous, episode)) {
      open[open.length - 1] = join(previous, [episode]);
      continue;
    }
    // In a change of many channels, this one may have gone further.
    if (nth < 0 || (open.length === nth + 1 && isSameWay(open[nth], episode))) {
      open.push(episode);
      continue;
    }
    const [first, ...between] = open.splice(nth);
    all.push({
      ...join(first, between),
      changes: [first, ...between, episode].flatMap(({ changes }) => changes),
      end: change.index,
    });
  }
  return [...all, ...open].sort((a, b) => a.changes[0].index - b.changes[0].index);
}

/** Whether the `next` episode takes back most of a brief one. The brief level was never usual, so leaving it is no news. */
function endsBurst({ levels, changes }: Episode, next: Episode): boolean {
  const isBrief = next.changes[0].index - changes[0].index < BRIEF * next.moved.after.count;
  if (!isBrief || !levels || !next.levels) return false;
  return Math.abs(next.levels.to - levels.from) < Math.abs(next.levels.from - levels.from) / 3;
}

const wayOf = ({ levels }: Episode) => (levels ? Math.sign(levels.to - levels.from) : 0);
const isSameWay = (one: Episode, other: Episode) => wayOf(one) * wayOf(other) > 0;

function join(first: Episode, later: Episode[]): Episode {
  const all = [first, ...later];
  return { ...first, changes: all.flatMap(({ changes }) => changes), held: all.flatMap(({ held }) => held) };
}

/**
 * Ends those episodes that the values show to be over, though no change reverts them. The level may have crept back,
 * or overshot; or the limits on what is reported may have left its return out.
 */
function endByValues(episodes: Episode[], values: Numbers, segments: Map<Change, Range>): Episode[] {
  const open: Episode[] = [];
  const joined = new Set<Episode>();
  for (const episode of episodes.filter((one) => one.end === undefined || hasOnlyEnd(one))) {
    if (episode.end === undefined) open.push(episode);
    const segment = segments.get(episode.changes[episode.changes.length - 1]) as Range;
    // Of two rises that both still hold, the later began higher, and so ends first.
    for (const way of [1, -1]) {
      for (;;) {
        const nth = open.findLastIndex((one) => wayOf(one) === way);
        const levels = open[nth]?.levels;
        const back = levels && returnIn(values, segment, levels);
        if (!back || back.index === open[nth].changes[0].index) break;
        const overshot = shareLeft(levels, back.level, noiseIn(values, segment)) < 0;
        const [ended, ...later] = open.splice(nth, overshot ? 1 : open.length);
        const held = join(
          ended,
          later.filter(({ changes }) => changes[0].index < back.index),
        ).held;
        const hasFaded = !ended.series.changes.some(({ index }) => index === back.index);
        Object.assign(ended, join(ended, later), { held, end: back.index, overshot, hasFaded });
        for (const one of later) joined.add(one);
      }
    }
  }
  return episodes.filter((episode) => !joined.has(episode));
}
