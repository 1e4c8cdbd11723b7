import { type LegendEntry, NO_CLASS, NOT_ANALYSED, SHADES } from "../../model/frame.ts";
import { clamp } from "../../model/view.ts";
import type { ByRow, Series } from "../data/series.ts";
import type { Labels } from "./labels.ts";
import { type Members, placeByHome, placeByValues } from "./places.ts";

const [MOST_ROWS, MOST_CELLS] = [20_000, 100_000];
/** The colours are chosen again when the rows have grown by this share. */
const GROWTH = 0.005;
/** This share of the rows may lie beyond each end of the ramp, so that spikes do not use it up. */
const TAIL = 0.015;

/** Colours each class by its place on a line, so that near classes look alike. It looks at all the rows kept. */
export class Palette {
  private shades = new Map<number, number>();
  private shadeOfRow: ByRow = () => NO_CLASS;
  private madeAt = Number.NEGATIVE_INFINITY;

  /** With no `channels`, as for a waveform, classes are near if they belong to the same rhythm. */
  constructor(
    private readonly series: Series,
    private readonly labels: Labels,
    private readonly channels: ByRow[] | null,
  ) {}

  /** Catches up with the rows, and returns the colour of each. */
  colours(): ByRow {
    const { labels, series } = this;
    if (labels.end - this.madeAt > GROWTH * (labels.end - series.first)) this.choose();
    return (row) => {
      const id = labels.classAt(row);
      if (id < 0) return row < labels.end ? NO_CLASS : NOT_ANALYSED;
      // A class too rare or too new for the sample is placed by the first of its rows to be drawn.
      if (!this.shades.has(id)) this.shades.set(id, this.shadeOfRow(row));
      return this.shades.get(id) as number;
    };
  }

  legend(): LegendEntry[] {
    const entries = Array.from({ length: SHADES }, (_, colour): LegendEntry => ({ colour, ids: [] }));
    for (const [id, shade] of this.shades) entries[shade]?.ids.push(id);
    return entries.filter(({ ids }) => ids.length > 0);
  }

  private choose(): void {
    this.madeAt = this.labels.end;
    const members = this.sample();
    const placeOf = this.channels ? placeByValues(members, this.channels) : placeByHome(members, this.labels);
    const classes = [...members]
      .map(([id, rows]) => ({ id, rows, place: rows.reduce((sum, row) => sum + placeOf(row) / rows.length, 0) }))
      .sort((a, b) => a.place - b.place);
    const places = classes.flatMap(({ rows, place }) => rows.map(() => place));
    const cut = Math.floor(TAIL * places.length);
    const tail = places[cut] === places.at(-1 - cut) ? 0 : cut;
    const [low = 0, high = 0] = [places[tail], places.at(-1 - tail)];
    const shadeOf = (place: number) => Math.round(clamp((place - low) / (high - low) || 0, 0, 1) * (SHADES - 1));

    this.shades = new Map(classes.map(({ id, place }) => [id, shadeOf(place)]));
    this.shadeOfRow = (row) => shadeOf(placeOf(row));
  }

  private sample(): Members {
    const [{ first, channels }, { end }] = [this.series, this.labels];
    const step = Math.ceil((end - first) / Math.min(MOST_ROWS, MOST_CELLS / channels.length));
    const members: Members = new Map();
    for (let row = first; row < end; row += step) {
      const id = this.labels.classAt(row);
      if (id < 0) continue;
      if (!members.has(id)) members.set(id, []);
      members.get(id)?.push(row);
    }
    return members;
  }
}
