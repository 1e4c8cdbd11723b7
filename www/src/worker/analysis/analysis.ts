import type { Change, Cycle } from "shiftpoint";
import { type ChangeContext, describe, type SeriesResult } from "shiftpoint/report";
import { formatWhole } from "../../model/format.ts";
import type { MethodOptions, Mode } from "../../model/settings.ts";
import { type ByRow, type Column, cellAt, type Series } from "../data/series.ts";
import { Labels, moved } from "./labels.ts";
import { LivePass } from "./live.ts";
import { Palette } from "./palette.ts";

/** A brief sentence is dated, and tells only of the channel that moved most. */
type Form = "undated" | "dated" | "brief";

/** What one method makes of one series: with hindsight if it is given that result, and otherwise live. */
export class Analysis {
  readonly mode: Mode;
  readonly labels: Labels;
  readonly palette: Palette;
  /** A series that is open has one even with hindsight, since `detect` gives no posterior for the heat map. */
  live: LivePass | null = null;
  /** A stream's sentences would otherwise alter as its old rows go. */
  private readonly sentences = new WeakMap<Change, Partial<Record<Form, string>>>();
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

  valuesOf(place: number, withoutCycle: boolean): ByRow {
    const channel = this.series.channels[place] as Column;
    return this.lessCycle((row) => cellAt(channel, row), place, withoutCycle);
  }

  /** `null` live, where there is no fit. */
  expectedOf(place: number, withoutCycle: boolean): ByRow | null {
    const cells = this.hindsight?.fitted?.expected;
    return cells ? this.lessCycle(this.byRow(cells, place), place, withoutCycle) : null;
  }

  /** The sentence for one of its changes. */
  describe(change: Change, form: Form = "undated"): string {
    const { series } = this;
    const known = this.sentences.get(change) ?? {};
    if (known[form]) return known[form];
    if (this.unrolled?.end !== series.end) this.unrolled = { end: series.end, channels: series.unrolled() };
    const told = form === "brief" ? { ...change, channels: change.channels.slice(0, 1) } : change;
    const context = { channels: this.unrolled.channels, time: series.time?.values, cycles: this.cycles() };
    const sentence = describe(moved(told, -series.first), { ...context, dated: form !== "undated" });
    const place = form === "undated" || series.time ? "" : `, at point ${formatWhole(change.index)}`;
    this.sentences.set(change, { ...known, [form]: sentence + place });
    return sentence + place;
  }

  private lessCycle(valueAt: ByRow, place: number, isWanted: boolean): ByRow {
    const { fitted, cycles = [] } = this.hindsight ?? {};
    if (!isWanted || !fitted || !cycles.some(({ channel }) => channel === place)) return valueAt;
    const cycleAt = this.byRow(fitted.cycle, place);
    return (row) => valueAt(row) - cycleAt(row);
  }

  private byRow(cells: Float64Array, place: number): ByRow {
    const [{ origin }, { length }] = [this.labels, this.series.channels];
    return (row) => cells[(row - origin) * length + place] ?? Number.NaN;
  }
}
