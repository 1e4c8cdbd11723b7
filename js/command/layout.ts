// A report as lines of text: the events, lasting ones first, and then a plot of the series in them.
import { firstFrom } from "../report/figures.js";
import { describe } from "../report/index.js";
import type { ReportEvent, SeriesResult } from "../report/types.js";
import { counted, formatWhole } from "../report/words/numbers.js";
import { plot } from "./plot.js";
import { isRegression, type Result, remarks, shownEvents, verdict } from "./summary.js";
import { safe, styled } from "./terminal.js";

/** These keep the output to a screen or two. */
const MOST = { events: 8, details: 12, plots: 3 };
/** With `--since`, a plot goes back this many times as far, to show what was usual. */
const PLOTTED_SPANS = 4;

export function layOut(result: Result): string[] {
  const { shown, rest } = shownEvents(result, MOST.events);
  const byName = new Map(result.report.series.map((one) => [one.name, one]));
  const width = String(shown.length).length + 1;
  const events = shown.flatMap((event, nth) => {
    const details = detailsOf(
      event,
      byName,
      result.all ? Number.POSITIVE_INFINITY : Math.floor(MOST.details / shown.length),
    );
    const number = styled(isRegression(event) ? "red" : "cyan", `${nth + 1}.`.padStart(width));
    return [`${number} ${safe(event.text)}`, ...details.map((line) => `${" ".repeat(width)} ${styled("dim", line)}`)];
  });
  const blocks = [
    [styled("bold", `${result.name}: ${verdict(result)}`)],
    [...events, ...(rest ? [`${rest}; --all prints them`] : [])],
    remarks(result).map(safe),
    ...plots(result, shown, byName),
  ];
  return blocks.filter((lines) => lines.length > 0).flatMap((lines, nth) => (nth > 0 ? ["", ...lines] : lines));
}

/** An event of several series gives only their shares, so each one's own figures follow, in at most this many lines. */
function detailsOf({ findings }: ReportEvent, byName: Map<string, SeriesResult>, most: number): string[] {
  const firsts = [...new Set(findings.map(({ series }) => series))];
  if (firsts.length < 2 || (most < 3 && firsts.length > most)) return [];
  const lines = firsts.slice(0, firsts.length > most ? most - 1 : most).map((name) => {
    const { change } = findings.find(({ series }) => series === name) ?? findings[0];
    return describe(change, { ...byName.get(name), dated: false });
  });
  return lines.length < firsts.length
    ? [...lines, `and ${formatWhole(firsts.length - lines.length)} more series`]
    : lines;
}

/** The first series of each event come before the second of any. */
function plots(result: Result, events: ReportEvent[], byName: Map<string, SeriesResult>): string[][] {
  const leads = [...events.map(({ findings }) => findings[0]), ...events.flatMap(({ findings }) => findings)];
  const remarked = result.report.series.filter(
    ({ driftText, latestText }) => (driftText || latestText) && !result.options.maxChanges,
  );
  const series = new Set([...leads.map(({ series }) => byName.get(series) as SeriesResult), ...remarked]);
  const all = [...series].flatMap((one) => plotsOf(one, events, result));
  const shown = (result.all ? all : all.slice(0, MOST.plots)).map((draw) => draw());
  return shown.length < all.length
    ? [...shown, [styled("dim", `--all also draws ${counted(all.length - shown.length, "more plot")}`)]]
    : shown;
}

function plotsOf(series: SeriesResult, events: ReportEvent[], { options: { since } }: Result): (() => string[])[] {
  const { time, rows, channels, cycleText } = series;
  const last = time?.at(-1) ?? 0;
  const start =
    time && typeof since === "number" ? firstFrom(time, last - PLOTTED_SPANS * Math.max(0, last - since)) : 0;
  const isAlone = channels.length === 1;

  return channels.flatMap((channel, place) => {
    const marks = events.flatMap(({ findings }, nth) =>
      findings.flatMap(({ series: name, change }) => {
        const isOwn = name === series.name && (isAlone || change.channels.some((moved) => moved.channel === place));
        return isOwn ? { index: change.index, label: String(nth + 1) } : [];
      }),
    );
    if (marks.length === 0 && !isAlone) return [];
    return () => {
      const { title, lines } = plot(channel, series, { start, end: rows.length }, marks);
      return [styled("bold", title), ...lines, ...(cycleText && isAlone ? [styled("dim", cycleText)] : [])];
    };
  });
}
