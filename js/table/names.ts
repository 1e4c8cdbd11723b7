/** What people call their columns. Each pattern is matched against lower-case words with one space between. */
const NAMES = {
  year: /^(year|yr|yyyy|jahr|annee|an|ano|anno|jaar|rok|год|年)$|^(fiscal|calendar) year$/,
  quarter: /^(quarter|qtr|quartal|trimestre)$/,
  month: /^(month|mon|mo|mm|monat|mois|mes|mese|maand|period|месяц|月)( name)?$/,
  day: /^(day|dd|dy|tag|jour|dia|giorno|dag|день|日)$/,
  hour: /^(hour|hr|hh|stunde|heure|hora)$/,
  minute: /^(minute|min|mn|mm)$/,
  second: /^(second|sec|ss)$/,
  calendar: /^(year|quarter|month|week|day|hour|minute|weekday|day of (week|year)|decimal (date|year))$/,
  date: /\b(date|datum|fecha|datetime|dt)\b|^(day|tag|data|month|period|week|дата|日期|日付)$/,
  stamp:
    /stamp|\b(epoch|unix|unixtime|ts|utc)\b| at$|^(created|updated|last (changed|updated)|time|(open|close|start|end|event) time)( .s)?$/,
  clock: /\b(time|timestamp|zeit|uhrzeit|heure|hora|ora|tijd|hour|clock|utc)\b|^(время|时间|時刻)$/,
  moment:
    /\b(start|begin|end|finish|from|to|in|out|open|close|arrival|departure|sunrise|sunset|bedtime|wake|clock|utc|local|at)\b/,
  duration:
    /\b(duration|dauer|duree|length|spent|asleep|latency|delay|wait|(run|build|moving|elapsed|response|total|cpu|wall|load) time)\b/,
  pace: /\b(pace|lap|split)\b/,
  axis: /^(t|x|time|timestamp|zeit|elapsed|seconds?|secs?|millis|step|sample|frame|tick|epoch|iteration|day|week)\b/,
  index: /^(|index|idx|i|n|no|nr|row|row (number|names?)|rownames|obs|(\w+ )?seq|unnamed 0)$/,
  id: /\b(id|uuid|guid|[put]id|zip|(zip|post|postal) ?code|phone|sku|iban)$|^id\b|\b(order|invoice|account|serial) (no|nr|number)$/,
  key: /^(series|entity|sensor|device|host|hostname|station|ticker|symbol|metric|variable|indicator)( (id|name|code))?$/,
  item: /^(benchmark|bench|test|function|command|case|name|instance|node|pod|server|service|container|endpoint|gpu|cpu|core|worker)( (id|name))?$/,
  revision: /^(git )?(commit|sha|hash|rev|revision|version|build)( (id|sha|hash|number))?$/,
  turn: /^(run|build|commit|job|trial|iteration|step|index|seq|sequence)( (id|no|nr|number))?$/,
  amount:
    /\b(bytes?|mem|memory|rss|heap|size|count|total|sum|used|free|population|gdp|revenue|sales|value|cycles|instructions|[kmg]i?b)\b/,
};

export type NameKind = keyof typeof NAMES;

export function isNamed(name: string, ...kinds: NameKind[]): boolean {
  const words = name
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase()
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[^\p{L}\d]+/gu, " ")
    .trim();
  return kinds.some((kind) => NAMES[kind].test(words));
}

/** Whether the name is one that `uniqueNames` made up. */
export function isUnnamed(name: string): boolean {
  return /^column \d+$/.test(name);
}

/** Names the unnamed columns by position, and numbers the repeats. */
export function uniqueNames(written: readonly string[]): string[] {
  const names = written.map((name, at) => name.normalize().replace(/\s+/g, " ") || `column ${at + 1}`);
  const taken = new Set(names);
  const uses = new Map<string, number>();
  return names.map((name) => {
    let use = (uses.get(name) ?? 0) + 1;
    while (use > 1 && taken.has(`${name} (${use})`)) use++;
    uses.set(name, use);
    return use === 1 ? name : `${name} (${use})`;
  });
}
