// Units that people write into the names of columns.

const KNOWN = [
  "[nuµμm]?s|secs?|(?:milli|micro|nano)?seconds|mins|minutes|hours|days",
  "[kKMGTP]i?B|bytes|[kKMG]?(?:bps|bit)",
  "%|°[CF]|[kMG]?(?:Hz|Wh)|[kMG]W|[hk]Pa|[mck]m|kg|ppm|rpm|rps|qps|fps|USD|EUR|GBP",
].join("|");
const IN_BRACKETS = new RegExp(` ?[([](${KNOWN}|[A-Zmg\\p{Sc}]|[\\p{L}]{1,5}/(?:s|sec|min|h|day|op))[)\\]]$`, "u");
const AS_LAST_WORD = new RegExp(`[_ .](${KNOWN})$`, "u");

/** The unit of "p95 (ms)", "rate [req/s]" or "heap_bytes". */
export function unitInName(name: string): string | undefined {
  // "sales_us" is about a country.
  return (IN_BRACKETS.exec(name) ?? (name.endsWith("us") ? null : AS_LAST_WORD.exec(name)))?.[1];
}

/** "p95 (ms)" as the subject of a sentence that gives the unit anyway. */
export function withoutUnit(name: string, unit: string | undefined): string {
  const found = IN_BRACKETS.exec(name);
  return found && found[1] === unit && found.index > 0 ? name.slice(0, found.index) : name;
}

/** Whether a cell of a column of units reads well after a number, as "ops/sec" does and "National currency" does not. */
export const isUnit = (text: string) => /^\S{1,12}$/.test(text);

/** Whether a channel counts work done in a time, such as "ops/s" or "throughput", of which more is better. */
export function isRate({ name, unit = "" }: { name: string; unit?: string }): boolean {
  const words = `${name} ${unit}`.replace(/(?<=[a-z])(?=[A-Z][a-z])/g, " ").replace(/[_.()[\]-]/g, " ");
  if (/\b(err(or)?s?|fail(ures?|ed)?|timeouts?|retries|drop(s|ped)|faults?|[45]xx|alloc\w*)\b/i.test(words))
    return false;
  const perTime = /(\/| per )([nuµμm]?s|sec|second|min|minute|h|hour)\b|\b([rqtf]ps|iops|[kmg]?bps|[kmg]?hz|ops)\s*$/i;
  return perTime.test(unit || words) || (unit === "" && /\bthroughput\b/i.test(words));
}
