// JSON that holds no series in time, though it has lists that could pass for one.
import { ReadError } from "../errors.js";
import { isRecord } from "../options.js";
import { listed } from "../report.js";

const LONGEST_MESSAGE = 300;
/** Where a reply has its data, and where it has remarks on them. */
const DATA = /^(results?|series|data|datapoints|values|pointlist|rows)$/;
const REMARKS = /^(warnings|infos|errors)$/;

/** Throws for a reply that tells of an error, has nothing in it, or is of one instant. */
export function refuseFailedReply(reply: unknown): void {
  const problem = problemIn(reply);
  const { status, data, warnings } = isRecord(reply) ? reply : ({} as Record<string, unknown>);
  if (problem !== undefined) {
    // Programs already know a bare `{ error }` as empty.
    throw new ReadError(
      status ? "malformed" : "empty",
      `The file is an error reply: "${problem.slice(0, LONGEST_MESSAGE)}".`,
    );
  }
  if (holds(reply, 0) === "nothing") {
    const warning =
      Array.isArray(warnings) && warnings.length > 0 ? ` It warns of ${listed(warnings.map(String))}.` : "";
    throw new ReadError("empty", `The reply is empty: it has no points.${warning}`);
  }
  if (isRecord(data) && /^(vector|scalar|string)$/.test(String(data.resultType))) {
    const advice = "Ask for a range of times, with /api/v1/query_range";
    throw new ReadError("unsupported", `The reply is of one instant, and not a series in time. ${advice}.`);
  }
}

function problemIn(reply: unknown): string | undefined {
  if (!isRecord(reply) || holds(reply, 0) === "points") return undefined;
  const { status, error, errors, message, results } = reply;
  const hasFailed = /^(error|fail(ed|ure)?)$/i.test(String(status));
  const wordsOf = (one: unknown) => (isRecord(one) ? (one.message ?? one.reason ?? one.detail) : one);
  const told = [error, errors, hasFailed && [message, status]]
    .flat()
    .map(wordsOf)
    .find((one) => typeof one === "string" && one !== "");
  return (told as string | undefined) ?? (Array.isArray(results) ? problemIn(results[0]) : undefined);
}

/** Whether the lists under the keys for data have points or are all empty; `undefined` if there are no such lists. */
function holds(node: unknown, depth: number): "points" | "nothing" | undefined {
  if (depth > 6 || typeof node !== "object" || node === null) return undefined;
  // InfluxDB leaves the list out.
  if ("statement_id" in node && !("series" in node)) return "nothing";
  if (Array.isArray(node) && node.length === 0) return depth > 0 ? "nothing" : undefined;
  let found: "nothing" | undefined;
  for (const [key, part] of Array.isArray(node) ? node.entries() : Object.entries(node)) {
    if (typeof key === "string" && !DATA.test(key)) {
      // Any other list of numbers or records may be the table.
      if (Array.isArray(part) && !REMARKS.test(key) && part.some((item) => typeof item !== "string")) return "points";
      if (isRecord(part) && holds(part, depth + 1) === "points") return "points";
      continue;
    }
    const own = holds(part, depth + 1) ?? (typeof key === "number" ? "points" : undefined);
    if (own === "points") return own;
    found ??= own;
  }
  return found;
}
