// A report as Markdown, for a pull request or a job's summary.
import { formatIdentifier, identifierOf } from "../report/identifiers.js";
import { isRegression, type Result, remarks, shownEvents, verdict } from "./summary.js";
import { safe } from "./terminal.js";

const MOST_EVENTS = 30;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };
/** A space of no width, which keeps a mention, a link or an emoji from forming. A backslash does not. */
const BREAK = "&#8203;";

/** Text that may come from a file, made to show as it is written. */
export function literal(text: string): string {
  return safe(text)
    .replace(/[&<>]/g, (character) => ENTITIES[character])
    .replace(/[\\`*_[\]|~$]/g, "\\$&")
    .replace(/@|#|:(?=\/\/|[\w\\+-]+:(?!\d))|\bwww(?=\.)|\bGH(?=-\d)/gi, `$&${BREAK}`);
}

export function markdown(result: Result): string[] {
  const { shown, rest } = shownEvents(result, MOST_EVENTS);
  const idName = identifierOf(result.table)?.name;
  const row = (cells: string[]) => `| ${cells.join(" | ")} |`;
  const heads = ["Status", "What happened", ...(idName === undefined ? [] : [`Began at ${literal(idName)}`])];
  const rows = shown.map((event) => [
    isRegression(event) ? "**Regression**" : event.status === "lasting" ? "Lasting" : "Recovered",
    literal(event.text),
    ...(idName === undefined ? [] : [literal(formatIdentifier(event, "").trim())]),
  ]);
  const doubts = result.table.doubts.flatMap(({ option, message }) =>
    option === "series" ? [] : `Check the reading: ${message}`,
  );
  const blocks = [
    [`### ${literal(`${result.name}: ${verdict(result)}`)}`],
    rows.length > 0 ? [heads, heads.map(() => "---"), ...rows].map(row) : [],
    rest ? [`… ${rest}.`] : [],
    // A name may start with what would open a list or a heading, so each line starts with words of ours.
    [...remarks(result).map((text) => `Note: ${text}`), ...doubts].map((text) => `- ${literal(text)}`),
  ];
  return blocks.flatMap((lines) => (lines.length > 0 ? [...lines, ""] : []));
}
