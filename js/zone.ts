// Time zones, from the engine's own tables. The crate has none, and is told each offset.
import { describe } from "./describe.js";

const [SECOND, DAY] = [1000, 86_400_000];
/** No zone changes its clocks and changes them back within this time. */
const STEADY = 6 * DAY;
const FURTHEST = 8.64e15;

/** How far the wall clock is ahead of UTC, `from` some time on. Both are in milliseconds. */
export interface UtcOffset {
  from: number;
  offset: number;
}

/** Making a format takes far longer than using one. */
const formats = new Map<string, Intl.DateTimeFormat>();

function formatIn(name: string): Intl.DateTimeFormat {
  try {
    const format = formats.get(name) ?? new Intl.DateTimeFormat("en", { timeZone: name, timeZoneName: "longOffset" });
    formats.set(name, format);
    return format;
  } catch {
    throw new RangeError(`unknown time zone: ${describe(name)} is not an IANA name, such as "Europe/Berlin"`);
  }
}

export class Zone {
  private readonly format: Intl.DateTimeFormat;
  /** The offset that was last found, and the times over which it is known to hold. */
  private known = { from: 0, until: 0, offset: 0 };

  constructor(readonly name: string) {
    this.format = formatIn(name);
  }

  /** Whether the offset at a `time` is the one that was last found. */
  knows(time: number): boolean {
    return time >= this.known.from && time < this.known.until;
  }

  offsetAt(time: number): number {
    if (this.knows(time)) return this.known.offset;
    const offset = this.lookUp(time);
    let [same, until] = [time, time + STEADY];
    if (this.lookUp(until) !== offset) {
      // Clocks change on a whole second.
      while (until - same > SECOND) {
        const middle = (same + until) / 2;
        if (this.lookUp(middle) === offset) same = middle;
        else until = middle;
      }
      until = Math.floor(until / SECOND) * SECOND;
    }
    this.known = { from: time, until, offset };
    return offset;
  }

  /** The offset at the first of some `times`, which are in order, and at each that has a new one. */
  offsets(times: ArrayLike<number>): UtcOffset[] {
    const found: UtcOffset[] = [];
    for (let at = 0; at < times.length; at++) {
      const from = times[at] as number;
      const offset = this.offsetAt(from);
      if (offset !== found[found.length - 1]?.offset) found.push({ from, offset });
    }
    return found;
  }

  /** What the wall clock shows at a `time`, as if that were UTC. */
  toWall(time: number): number {
    return time + (this.knows(time) ? this.known.offset : this.lookUp(time));
  }

  /** The time at which the clock shows `wall`. */
  fromWall(wall: number): number {
    return wall - this.lookUp(wall - this.lookUp(wall));
  }

  private lookUp(time: number): number {
    const written = this.format.format(Math.max(-FURTHEST, Math.min(Math.floor(time), FURTHEST)));
    const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(written) ?? [];
    return (sign && sign !== "+" ? -SECOND : SECOND) * ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds));
  }
}

/** Checks that there are `times` for a `zone` to apply to. */
export function needingTimes<Times>(times: Times | undefined): Times {
  if (times === undefined) throw new TypeError("option timeZone needs times, so give each row one");
  return times;
}
