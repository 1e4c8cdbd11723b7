// Several series side by side, as the channels of one.
import { tooMany } from "../describe.js";
import type { Source } from "./sources.js";
import type { SeriesChannel } from "./types.js";

/** What `detect` takes in one call. Series that share few times could need far more than their table has. */
const MOST_CELLS = 50_000_000;

/** Stacked series are matched by time, or by position if there are no times. Where one has no row, it has a gap. */
export function align(sources: Source[]): Source {
  const [first] = sources as [Source];
  if (sources.length === 1) return first;
  const name = "all series";
  if (sources.every(({ rows }) => rows === first.rows)) {
    return { ...first, name, channels: sources.flatMap(({ channels }) => channels) };
  }

  const axis = commonAxis(sources.map(positionsOf));
  const cells = axis.length * sources.length;
  if (cells > MOST_CELLS) throw tooMany("cells (times by series) to analyse together", cells, MOST_CELLS);
  const rows = new Uint32Array(axis.length).fill(-1);
  const channels = sources.flatMap((source) => {
    const places = placesOn(axis, positionsOf(source));
    for (const [at, place] of places.entries()) rows[place] = Math.min(rows[place], source.rows[at]);
    return source.channels.map((channel) => spread(channel, places, axis.length));
  });
  return { name, channels, time: first.time && axis, rows };
}

const positionsOf = ({ time, rows }: Source) => time ?? Float64Array.from(rows.keys());

/** Every position in order, each as often as any one series repeats it. */
function commonAxis(series: Float64Array[]): Float64Array {
  const repeats = new Map<number, number>();
  for (const positions of series) {
    let run = 0;
    for (const [at, position] of positions.entries()) {
      run = position === positions[at - 1] ? run + 1 : 1;
      if (run > (repeats.get(position) ?? 0)) repeats.set(position, run);
    }
  }
  return Float64Array.from([...repeats].flatMap(([position, count]) => Array(count).fill(position))).sort();
}

function placesOn(axis: Float64Array, positions: Float64Array): number[] {
  let next = 0;
  return Array.from(positions, (position) => {
    next = axis.indexOf(position, next) + 1;
    return next - 1;
  });
}

function spread(channel: SeriesChannel, places: number[], length: number): SeriesChannel {
  const values = channel.type === "category" ? Array(length).fill(null) : new Float64Array(length).fill(Number.NaN);
  for (const [at, place] of places.entries()) values[place] = channel.values[at];
  return { ...channel, values };
}
