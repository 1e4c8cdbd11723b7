// A change in plain words.
import { describe as shown, typeName } from "../../describe.js";
import type { CategorySummary, Change, ChannelChange } from "../../types.js";
import type { ChangeContext, Figures } from "../types.js";
import { describeLevel, describeSpread, describeTurn, type Moved, type Told } from "./moves.js";
import { counted, percentageOf, shareWent } from "./numbers.js";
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
  const said = tell(change, context, MOST_CHANNELS).map(({ text }) => text);
  const unsaid = change.channels.length - said.length;
  if (unsaid > 0) said.push(`${counted(unsaid, "other")} changed too`);
  // Both channels of a pair tell of their correlation in the same words.
  const sentence = [...new Set(said)].join("; ") || "the pattern of the values changed";
  if (change.time === undefined || context.dated === false) return sentence;
  return `${sentence}, ${onDate(change.time, context.time ?? [], context.timeZone)}`;
}

/** The figures that `describe` gives for a change's first channel, for a label or a table that must agree with it. */
export function figuresOf(change: Change, context: ChangeContext = {}): Figures {
  const { levels, slopes } = tell(change, context, 1).at(0) ?? {};
  if (!levels) return slopes ? { slopes } : {};
  const [from, to] = levels;
  const percent = percentageOf(from, to, subjectOf(change.channels[0].channel, context).unit);
  return { levels, ...(percent !== undefined && { percent: Math.sign(to - from) * percent }) };
}

/** What each of the first `most` channels of a change did. */
function tell(change: Change, context: ChangeContext, most: number): Told[] {
  if (!Array.isArray(change?.channels)) throw new TypeError(`describe takes a change; found ${shown(change)}`);
  if (typeName(context) !== "Object") throw new TypeError(`the context must be an object; found ${shown(context)}`);
  const isAlone = (context.channels?.length ?? 1) === 1 && change.channels.every(({ channel }) => channel === 0);
  const named = (channel: number, name?: string) =>
    subjectOf(channel, context, name ?? (isAlone ? "the value" : undefined));
  return change.channels.slice(0, most).map((moved) => {
    const others = () =>
      (context.channels ?? []).flatMap((_, channel) => (channel === moved.channel ? [] : named(channel)));
    return describeChannel(moved, change.index, named(moved.channel, moved.name), others);
  });
}

function describeChannel(moved: ChannelChange, index: number, subject: Subject, others: () => Subject[]): Told {
  const { name, type } = subject;
  const { kind, before, after } = moved;
  if (before.count === 0 || after.count === 0)
    return { text: `${name} ${before.count > 0 ? "went missing" : "began"}` };
  if (before.shares && after.shares) return { text: describeShares(name, before, after) };
  const numeric = { ...moved, index } as Moved;
  if (type === "binary") return { text: `${name} ${shareWent(numeric.before.mean, numeric.after.mean)} of the time` };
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
