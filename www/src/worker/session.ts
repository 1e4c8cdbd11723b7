import type { Detection, Options } from "shiftpoint";
import type { ChangeList, ExportKind, Frame, FrameRequest, Readout } from "../model/frame.ts";
import { optionsOf, type Settings } from "../model/settings.ts";
import type { Source, SourceRequest, Status } from "../model/source.ts";
import { Analysis } from "./analysis/analysis.ts";
import { detectAside, detectIn } from "./analysis/hindsight.ts";
import { openFile } from "./data/file.ts";
import { type Column, Series } from "./data/series.ts";
import { Stream } from "./data/stream.ts";
import { EXPORTS } from "./exports/exports.ts";
import type { Progress } from "./remote.ts";
import { listChanges } from "./views/changes.ts";
import { frameOf } from "./views/frame.ts";
import { readoutAt } from "./views/readout.ts";

/** Long work stops this often to report its progress and to answer other calls. */
const SLICE_MS = 120;
const CELLS_BETWEEN_CLOCK_CHECKS = 4096;

/** One source and its analyses. The rows stay here, and the page is sent only what it shows. */
export class Session {
  private series = new Series([], 0);
  private stream: Stream | null = null;
  private analyses: Analysis[] = [];
  private job = new AbortController();
  private jobs = 0;

  constructor(private readonly progress: Progress) {}

  async open(request: SourceRequest): Promise<Source> {
    if (request.kind === "file") {
      const { series, source } = await openFile(request, this.progress);
      this.series = series;
      return source;
    }
    this.stream = new Stream(request);
    this.series = this.stream.series;
    return { request, channels: this.series.describe(), calendar: null, reading: null };
  }

  /** Picks the columns of a file that the next analysis takes. */
  choose(names: string[]): Source["channels"] {
    this.replace([]);
    this.series.choose(names);
    return this.series.describe();
  }

  /** Analyses afresh, a live analysis only as far as the row `end`. Bad settings leave the last results as they were. */
  async analyse(settings: Settings, end = Number.POSITIVE_INFINITY): Promise<void> {
    const { series } = this;
    const wanted = series.channels.length > 0 ? optionsOf(settings) : [];
    const analyses = wanted.map((options) => new Analysis(series, options, settings.mode));
    this.replace(analyses);
    if (settings.mode === "live") return this.catchUp(end);

    // `detect` gives no posterior, so a live pass runs beside it for the heat map.
    const { signal } = this.job;
    const conclude = async (analysis: Analysis) =>
      analysis.conclude(await detectAside(series, analysis.options, signal));
    const livePass = this.catchUp(series.end).then(() => signal.aborted || this.progress(null));
    await Promise.all([livePass, ...analyses.map(conclude)]);
  }

  /** Takes the live analyses some rows further. */
  async advance(rows: number): Promise<void> {
    if (!this.stream) return this.catchUp(this.status().position + rows);
    // A cancelled analysis must finish before new rows overwrite those that it has not seen.
    await this.catchUp(this.series.end);
    this.stream.grow(rows);
    await this.catchUp(this.series.end);
  }

  /** Stops the work in hand, and keeps its results so far. */
  cancel(): void {
    this.job.abort();
    this.job = new AbortController();
  }

  inject(kind: "change" | "spike"): void {
    this.stream?.inject(kind);
  }

  status(): Status {
    const lists = this.analyses.map(({ labels }) => `${labels.changes[0]?.index} ${labels.found}`);
    return {
      extent: this.series.extent(),
      rows: this.series.end,
      position: Math.min(this.series.end, ...this.analyses.map(({ labels }) => labels.end)),
      revision: `${this.jobs} ${lists}`,
    };
  }

  frames(request: FrameRequest): Frame[] {
    return this.analyses.map((analysis) => frameOf(analysis, this.stream?.truth ?? null, request));
  }

  readout(pane: number, { position, channel }: { position: number; channel: number }): Readout | null {
    const analysis = this.analyses[pane];
    return analysis ? readoutAt(analysis, position, channel) : null;
  }

  changes(page: number): ChangeList {
    return listChanges(this.analyses, page, { newestFirst: this.stream !== null });
  }

  export(kind: ExportKind): Blob {
    return EXPORTS[kind](this.series, this.analyses);
  }

  /** What `detectAside` calls in a second worker. */
  detect(channels: Column[], first: number, end: number, options: Options): Detection {
    return detectIn(channels, first, end, options);
  }

  private replace(analyses: Analysis[]): void {
    this.cancel();
    for (const old of this.analyses) old.free();
    this.analyses = analyses;
    this.jobs++;
  }

  private async catchUp(wanted: number): Promise<void> {
    const { series, analyses } = this;
    const { signal } = this.job;
    const end = Math.min(wanted, series.end);
    const block = Math.ceil(CELLS_BETWEEN_CLOCK_CHECKS / series.channels.length);
    let sliceStart = performance.now();
    for (let row = analyses[0]?.position ?? end; row < end; ) {
      row = Math.min(end, row + block);
      for (const analysis of analyses) analysis.advanceTo(row);
      if (performance.now() - sliceStart < SLICE_MS) continue;
      this.progress((row - series.first) / (end - series.first));
      await new Promise((resume) => setTimeout(resume));
      signal.throwIfAborted();
      sliceStart = performance.now();
    }
  }
}
