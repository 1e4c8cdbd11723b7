// From settings to the analyses that the page shows.
import type { Report, SeriesResult } from "shiftpoint/report";
import { type MethodOptions, optionsOf, reportOptionsOf, type Settings } from "../../model/settings.ts";
import { columnsOf, type Subject, takesZone } from "../../model/source.ts";
import type { DataFile } from "../data/file.ts";
import type { Stream } from "../data/stream.ts";
import { Analysis } from "./analysis.ts";
import { analyseAside, type Job } from "./hindsight.ts";

export interface Plan {
  subject: Subject;
  /** One for each method on the series that is open, or in an overview one for each series. */
  analyses: Analysis[];
  /** Of a file, by the first method. */
  report?: Report;
}

export async function planStream(stream: Stream, asked: Settings, job: Job): Promise<Plan> {
  // An address may ask for these, but they are for files.
  const settings = { ...asked, ignore: undefined, timeZone: undefined };
  const analyses: Analysis[] = [];
  for (const options of optionsOf(settings)) {
    const whole = { ...options, together: true, maxChanges: settings.maxChanges };
    const report = settings.mode === "hindsight" ? await analyseAside(stream.table(), whole, job) : undefined;
    analyses.push(new Analysis(stream.series, options, report?.series[0]).open());
  }
  return { subject: subjectOf(settings, 1, analyses), analyses };
}

/** Keeps the last reports on a file, so that opening one of its series, or replaying it, analyses nothing again. */
export class FilePlanner {
  private kept: { layout: string; key: string; report: Report }[] = [];

  constructor(private readonly file: DataFile) {}

  async plan(asked: Settings, job: Job): Promise<Plan> {
    const { file } = this;
    const wanted = { ...asked, timeZone: takesZone(file.calendar) ? asked.timeZone : undefined };
    const columns = columnsOf(file.reading, wanted);
    if (columns.length === 0) return { subject: subjectOf(wanted, 0, []), analyses: [] };
    const methods = optionsOf(wanted) as [MethodOptions];
    const layout = JSON.stringify([columns, wanted.together, wanted.ignore, wanted.timeZone]);
    const reportBy = (options: MethodOptions) => this.report(layout, { ...wanted, columns }, options, job);
    const openIn = ({ series }: Report) => series.find(({ name }) => series.length === 1 || name === wanted.series);

    // A live pass needs only the series, which any report on the same columns has.
    const known = this.kept.find((one) => wanted.mode === "live" && one.layout === layout && openIn(one.report));
    const report = known?.report ?? (await reportBy(methods[0]));
    const [open, count] = [openIn(report), report.series.length];
    const seriesOf = (result: SeriesResult) => file.seriesOf(result, report.identifier);
    if (!open) {
      const analyses = report.series.map((result) => new Analysis(seriesOf(result), methods[0], result));
      const settings: Settings = { ...wanted, mode: "hindsight", series: undefined };
      return { subject: subjectOf(settings, count, analyses), analyses, report };
    }

    const series = seriesOf(open);
    const analyses: Analysis[] = [];
    for (const options of methods) {
      const result: SeriesResult | undefined = wanted.mode === "live" ? undefined : openIn(await reportBy(options));
      analyses.push(new Analysis(series, options, result).open());
    }
    const settings = { ...wanted, series: count > 1 ? open.name : undefined };
    return { subject: subjectOf(settings, count, analyses), analyses, report };
  }

  private async report(layout: string, settings: Settings, method: MethodOptions, job: Job): Promise<Report> {
    const options = { ...method, ...reportOptionsOf(settings, settings.columns ?? []) };
    const key = JSON.stringify(options);
    const report =
      this.kept.find((one) => one.key === key)?.report ?? (await analyseAside(this.file.table, options, job));
    const others = this.kept.filter((one) => one.key !== key && settings.rival);
    this.kept = [{ layout, key, report }, ...others.slice(0, 1)];
    return report;
  }
}

function subjectOf(settings: Settings, series: number, analyses: Analysis[]): Subject {
  const open = analyses.find(({ live }) => live);
  return {
    settings,
    series,
    channels: open?.series.channels.map(({ name, type, unit }) => ({ name, type, unit })) ?? [],
    units: [...new Set(analyses.flatMap((analysis) => analysis.series.channels.flatMap(({ unit }) => unit ?? [])))],
  };
}
