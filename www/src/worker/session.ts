import { analyse, type Report, type ReportOptions } from "shiftpoint/report";
import { type RunFile, readRuns, type Table } from "shiftpoint/table";
import type { Frame, FrameRequest, Readout } from "../model/frame.ts";
import type { Answer, Card, ChangeList, ChangeQuery, EventList, ExportKind, Sections } from "../model/results.ts";
import { DEFAULT_SETTINGS, type Settings } from "../model/settings.ts";
import type { Source, SourceRequest, Status, Subject } from "../model/source.ts";
import type { Range } from "../model/view.ts";
import type { Analysis } from "./analysis/analysis.ts";
import type { Job, Reporter } from "./analysis/hindsight.ts";
import { FilePlanner, type Plan, planStream } from "./analysis/plan.ts";
import { DataFile } from "./data/file.ts";
import { Stream } from "./data/stream.ts";
import { EXPORTS } from "./exports/exports.ts";
import type { Progress } from "./remote.ts";
import { answerOf } from "./views/answer.ts";
import { listChanges } from "./views/changes.ts";
import { listEvents } from "./views/events.ts";
import { frameOf } from "./views/frame.ts";
import { cardOf, sectionsOf } from "./views/overview.ts";
import { readoutAt } from "./views/readout.ts";

/** Long work stops this often to report its progress and to answer other calls. */
const SLICE_MS = 120;
const RUNS_TRIED = 10;
const CELLS_BETWEEN_CLOCK_CHECKS = 4096;

/** One source and its analyses. The rows stay here, and the page is sent only what it shows. */
export class Session implements Reporter {
  private file: DataFile | null = null;
  private stream: Stream | null = null;
  private plan: Plan = { subject: { settings: DEFAULT_SETTINGS, series: 0, channels: [], units: [] }, analyses: [] };
  private makePlan: (settings: Settings, job: Job) => Promise<Plan> = async () => this.plan;
  private job = new AbortController();
  private plans = 0;

  constructor(private readonly progress: Progress) {}

  async open(request: SourceRequest): Promise<Source> {
    if (request.kind === "stream") {
      const stream = new Stream(request);
      this.stream = stream;
      this.makePlan = (settings, job) => planStream(stream, settings, job);
      return { request, calendar: null, reading: null };
    }
    this.file = await DataFile.open(request, this.progress);
    const planner = new FilePlanner(this.file);
    this.makePlan = (settings, job) => planner.plan(settings, job);
    return { request, calendar: this.file.calendar, reading: this.file.reading };
  }

  /** Whether at least half of a few of these files are each one run. */
  async areRuns(runs: RunFile[]): Promise<boolean> {
    const some = runs.filter((_, nth) => nth % Math.ceil(runs.length / RUNS_TRIED) === 0);
    const [column] = (await readRuns(some)).columns;
    return 2 * (column?.values.length ?? 0) >= some.length;
  }

  /** Does all but the live pass, which `catchUp` makes. If this fails or is cancelled, the last results stay. */
  async prepare(settings: Settings): Promise<Subject> {
    this.cancel();
    const { signal } = this.job;
    const plan = await this.makePlan(settings, { signal, progress: this.progress });
    for (const { live } of (signal.aborted ? plan : this.plan).analyses) live?.free();
    signal.throwIfAborted();
    this.plan = plan;
    this.plans++;
    return plan.subject;
  }

  /** Takes the live passes as far as the row `wanted`. */
  async catchUp(wanted = Number.POSITIVE_INFINITY): Promise<void> {
    const [analyses, { signal }] = [this.opened, this.job];
    const { series, live } = analyses[0] ?? {};
    if (!series || !live) return;
    const end = Math.min(wanted, series.end);
    const block = Math.ceil(CELLS_BETWEEN_CLOCK_CHECKS / series.channels.length);
    let sliceStart = performance.now();
    while (live.position < end) {
      const row = Math.min(end, live.position + block);
      for (const analysis of analyses) analysis.live?.advanceTo(row);
      if (performance.now() - sliceStart < SLICE_MS) continue;
      this.progress((row - series.first) / (end - series.first));
      await new Promise((resume) => setTimeout(resume));
      signal.throwIfAborted();
      sliceStart = performance.now();
    }
  }

  /** Takes the live analyses some rows further. */
  async advance(rows: number): Promise<void> {
    if (!this.stream) return this.catchUp(this.status().position + rows);
    // A cancelled analysis must finish before new rows overwrite those that it has not seen.
    await this.catchUp();
    this.stream.grow(rows);
    await this.catchUp();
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
    const { opened, file } = this;
    const series = opened[0]?.series ?? this.stream?.series;
    const rows = series?.end ?? file?.rows ?? 0;
    const position = Math.min(rows, ...opened.map(({ labels }) => labels.end));
    const lists = opened.map((one) => `${one.labels.changes[0]?.index} ${one.labels.found} ${one.cycles().length}`);
    return {
      extent: (series ?? (file as DataFile)).extent(),
      rows,
      position,
      revision: `${this.plans} ${lists} ${!this.stream && position === rows}`,
    };
  }

  frames(request: FrameRequest): Frame[] {
    const extras = { truth: this.stream?.truth, ignore: this.ignored };
    return this.opened.map((analysis) => frameOf(analysis, extras, request));
  }

  /** The overview's series from `first` up to `end`. */
  cards(first: number, end: number, request: Omit<FrameRequest, "range">): Card[] {
    return this.plan.analyses
      .slice(first, end)
      .map((analysis) => cardOf(analysis, { ...request, ignore: this.ignored }));
  }

  /** What a saved report or picture shows of up to `most` series. */
  sections(most: number, request: Omit<FrameRequest, "range">): Sections {
    return sectionsOf(this.plan.analyses, most, { ...request, ignore: this.ignored });
  }

  readout(pane: number, at: { position: number; channel: number }): Readout | null {
    const analysis = this.opened[pane];
    return analysis ? readoutAt(analysis, at.position, at.channel) : null;
  }

  /** Of one `range` of the chart, or else of all that there is. */
  answer(range: Range | null = null): Answer | null {
    return answerOf(this.plan, { isEndless: this.stream !== null, range });
  }

  events(page: number): EventList | null {
    return listEvents(this.plan, page);
  }

  changes(query: ChangeQuery): ChangeList {
    return listChanges(this.plan.analyses, query);
  }

  export(kind: ExportKind): Blob {
    return EXPORTS[kind](this.plan, this.file?.table);
  }

  /** What `analyseAside` calls in a second worker. */
  report(table: Table, options: ReportOptions): Report {
    return analyse(table, { ...options, onProgress: this.progress });
  }

  private get ignored(): Settings["ignore"] {
    return this.plan.subject.settings.ignore;
  }

  /** The analyses of the series that is open. An overview has none. */
  private get opened(): Analysis[] {
    return this.plan.analyses[0]?.live ? this.plan.analyses : [];
  }
}
