import type { Change, Cycle } from "shiftpoint";
import { type ChangeContext, describe, type Figures, figuresOf, type SeriesResult } from "shiftpoint/report";
import { formatWhole } from "../../model/format.ts";
import type { MethodOptions, Mode } from "../../model/settings.ts";
import { type ByRow, type Column, cellAt, type Series } from "../data/series.ts";
import { Labels, moved } from "./labels.ts";
import { LivePass } from "./live.ts";
import { Palette } from "./palette.ts";

/** A brief sentence is dated, and tells only of the channel that moved most. */
type Form = "undated" | "dated" | "brief";

export interface Finding {
  analysis: Analysis;
  change: Change;
}

/** What one method makes of one series: with hindsight if it is given that result, and otherwise live. */
export class Analysis {
  readonly mode: Mode;
  readonly labels: Labels;
  readonly palette: Palette;
  /** A series that is open has one even with hindsight, to show what was believed as the points came. */
  live: LivePass | null = null;
  /** A stream's sentences would otherwise alter as its old rows go. */
  private readonly sentences = new WeakMap<Change, Partial<Record<Form, string>>>();
  private readonly figures = new WeakMap<Change, Figures>();
  private unrolled: { end: number; channels: ChangeContext["channels"] } | null = null;

  constructor(
    readonly series: Series,
    readonly options: MethodOptions,
    readonly hindsight?: SeriesResult,
  ) {
    this.mode = hindsight ? "hindsight" : "live";
    this.labels = new Labels(series.first, series.capacity);
    if (hindsight) this.labels.append(hindsight);
    const channels = series.channels.map((_, place) => this.valuesOf(place, true));
    this.palette = new Palette(series, this.labels, options.waveform ? null : channels);
  }

  open(): this {
    this.live = new LivePass(this.series, this.options, (batch) => this.hindsight ?? this.labels.append(batch));
    return this;
  }

  cycles(): Cycle[] {
    return this.hindsight?.cycles ?? this.live?.cycles() ?? [];
  }

  /** The pass whose r* is shown. A waveform's live r* restarts within each wave, so hindsight shows its own. */
  get believer(): LivePass | null {
    return this.hindsight && this.options.waveform ? null : this.live;
  }

  runLengthAt(row: number): number {
    return (this.believer ?? this.labels).runLengthAt(row);
  }

  valuesOf(place: number, withoutCycle: boolean): ByRow {
    const channel = this.series.channels[place] as Column;
    return this.lessCycle((row) => cellAt(channel, row), place, withoutCycle);
  }

  /** `null` live, where there is no fit. */
  expectedOf(place: number, withoutCycle: boolean): ByRow | null {
    const cells = this.hindsight?.fitted?.expected;
    return cells ? this.lessCycle(this.byRow(cells, place), place, withoutCycle) : null;
  }

  /** The part of the expected value that is the cycle. */
  cycleOf(place: number): ByRow | null {
    const { fitted, cycles = [] } = this.hindsight ?? {};
    return fitted && cycles.some(({ channel }) => channel === place) ? this.byRow(fitted.cycle, place) : null;
  }

  /** The figures in a change's sentence. */
  figuresOf(change: Change): Figures {
    const figures = this.figures.get(change) ?? figuresOf(moved(change, -this.series.first), this.context());
    this.figures.set(change, figures);
    return figures;
  }

  /** The sentence for one of its changes. */
  describe(change: Change, form: Form = "undated"): string {
    const { series } = this;
    const known = this.sentences.get(change) ?? {};
    if (known[form]) return known[form];
    const told = form === "brief" ? { ...change, channels: change.channels.slice(0, 1) } : change;
    const sentence = describe(moved(told, -series.first), { ...this.context(), dated: form !== "undated" });
    const place = form === "undated" || series.time ? "" : `, at point ${formatWhole(change.index)}`;
    this.sentences.set(change, { ...known, [form]: sentence + place });
    return sentence + place;
  }

  private context(): ChangeContext {
    const { series } = this;
    if (this.unrolled?.end !== series.end) this.unrolled = { end: series.end, channels: series.unrolled() };
    const { channels } = this.unrolled;
    return { channels, time: series.time?.values, timeZone: series.calendar?.timeZone, cycles: this.cycles() };
  }

  private lessCycle(valueAt: ByRow, place: number, isWanted: boolean): ByRow {
    const cycleAt = isWanted && this.cycleOf(place);
    return cycleAt ? (row) => valueAt(row) - cycleAt(row) : valueAt;
  }

  private byRow(cells: Float64Array, place: number): ByRow {
    const [{ origin }, { length }] = [this.labels, this.series.channels];
    return (row) => cells[(row - origin) * length + place] ?? Number.NaN;
  }
}
