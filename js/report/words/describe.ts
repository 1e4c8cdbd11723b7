// A change in plain words.
import { describe as shown, typeName } from "../../describe.js";
import type { CategorySummary, Change, ChannelChange } from "../../types.js";
import type { ChangeContext } from "../types.js";
import { describeLevel, describeSpread, describeTurn, type Moved } from "./moves.js";
import { counted, shareWent } from "./numbers.js";
import { describeShape } from "./shape.js";
import { type Subject, subjectOf } from "./subject.js";
import { onDate } from "./times.js";

const MOST_CHANNELS = 3;

/**
 * A change as a sentence, with figures that can be checked on a plot. It names up to three channels.
 *
 * @example
 * describe(change, { channels: [{ name: "p95", unit: "ms" }] }); // p95 rose 25%, from 149 to 186 ms
 */
export function describe(change: Change, context: ChangeContext = {}): string {
  if (!Array.isArray(change?.channels)) throw new TypeError(`describe takes a change; found ${shown(change)}`);
  if (typeName(context) !== "Object") throw new TypeError(`the context must be an object; found ${shown(context)}`);
  const isAlone = (context.channels?.length ?? 1) === 1 && change.channels.every(({ channel }) => channel === 0);
  const named = (channel: number, name?: string) =>
    subjectOf(channel, context, name ?? (isAlone ? "the value" : undefined));
  const said = change.channels.slice(0, MOST_CHANNELS).map((moved) => {
    const others = () =>
      (context.channels ?? []).flatMap((_, channel) => (channel === moved.channel ? [] : named(channel)));
    return describeChannel(moved, change.index, named(moved.channel, moved.name), others);
  });
  const unsaid = change.channels.length - said.length;
  if (unsaid > 0) said.push(`${counted(unsaid, "other")} changed too`);
  // Both channels of a pair tell of their correlation in the same words.
  const sentence = [...new Set(said)].join("; ") || "the pattern of the values changed";
  if (change.time === undefined || context.dated === false) return sentence;
  return `${sentence}, ${onDate(change.time, context.time ?? [], context.timeZone)}`;
}

function describeChannel(moved: ChannelChange, index: number, subject: Subject, others: () => Subject[]): string {
  const { name, type } = subject;
  const { kind, before, after } = moved;
  if (before.count === 0 || after.count === 0) return `${name} ${before.count > 0 ? "went missing" : "began"}`;
  if (before.shares && after.shares) return describeShares(name, before, after);
  const numeric = { ...moved, index } as Moved;
  if (type === "binary") return `${name} ${shareWent(numeric.before.mean, numeric.after.mean)} of the time`;
  if (kind === "level") return describeLevel(numeric, subject);
  if (kind === "trend") return describeTurn(numeric, subject);
  return kind === "spread" ? describeSpread(numeric, subject) : describeShape(numeric, subject, others());
}

function describeShares(name: string, before: CategorySummary, after: CategorySummary): string {
  const [from, to] = [new Map(Object.entries(before.shares)), new Map(Object.entries(after.shares))];
  const gain = (label: string) => (to.get(label) ?? 0) - (from.get(label) ?? 0);
  const [label = ""] = [...to.keys()].sort((a, b) => gain(b) - gain(a));
  return `the share of “${label}” in ${name} ${shareWent(from.get(label) ?? 0, to.get(label) ?? 0)}`;
}
