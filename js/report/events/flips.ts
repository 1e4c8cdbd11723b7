// A level that goes back and forth between two states is one story, however often it does.
import type { Levels } from "./course.js";
import type { Episode } from "./episodes.js";

/** Fewer visits to the other state than this are separate incidents. */
const MANY = 4;
/** A level is at a state if it is within this share of the distance between the two. */
const NEAR = 0.3;

function isBetween({ from, to }: Levels, { levels, moved }: Episode): boolean {
  const isAt = (level: number, state: number) => Math.abs(level - state) <= NEAR * Math.abs(to - from);
  if (!levels || moved.kind === "trend") return false;
  return (isAt(levels.from, from) && isAt(levels.to, to)) || (isAt(levels.from, to) && isAt(levels.to, from));
}

/** The `episodes` of one channel, with each run of flips as one. */
export function joinFlips(episodes: Episode[]): Episode[] {
  const runs: Episode[][] = [];
  for (const episode of episodes) {
    // Another change may come among the flips, and a long search would be slow where there are none.
    const run = runs.slice(-MANY).find(([first]) => first.levels && isBetween(first.levels, episode));
    if (run) run.push(episode);
    else runs.push([episode]);
  }
  return runs.flatMap((run) => (run.length < MANY ? run : asOne(run)));
}

function asOne(run: Episode[]): Episode {
  const [first, last] = [run[0], run[run.length - 1]];
  const { from, to } = first.levels as Levels;
  const isAway = ({ levels }: Episode) => ((levels as Levels).to - (levels as Levels).from) * (to - from) > 0;
  const changes = run.flatMap((episode) => episode.changes);
  const end = isAway(last) ? last.end : last.end === undefined ? last.changes[0].index : undefined;
  return { ...first, changes, end, overshot: false, now: last.now ?? to, flips: run };
}
