// What names a row, such as a benchmark's commit.
import { shortened } from "../hash.js";
import { isNamed } from "../table/names.js";
import type { Column, Table } from "../table/types.js";
import type { Change } from "../types.js";
import { isPresent } from "./sources.js";
import type { Identified } from "./types.js";

/** A commit's hash is often cut short, but not to fewer digits than this. */
const HASH = /^[\da-f]{4,}$/i;

export function identifierOf({ columns }: Table): Column | undefined {
  const candidates = columns.filter(({ role }) => role !== "key" && role !== "empty");
  const isRevision = ({ name, role, type }: Column) =>
    isNamed(name, "revision") && (role !== "signal" || type === "category");
  return candidates.find(isRevision) ?? candidates.find(({ name, role }) => role === "id" && !/^[put]id$/i.test(name));
}

/** The identifier at which a `change` began, and those at the ends of its interval. */
export function identify({ index, interval }: Change, rows: Uint32Array, column: Column | undefined): Identified {
  const [id, first, last] = [index, ...interval].map((at) => column?.values[rows[at]]);
  return isPresent(id) ? { id: String(id), idRange: [String(first ?? id), String(last ?? id)] } : {};
}

/** "commit 3f2a9c1", and the range of its interval if that is wider. */
export function formatIdentifier({ id, idRange = ["", ""] }: Identified, noun: string): string {
  const [at, first, last] = [id ?? "", ...idRange].map(shortened);
  return `${noun} ${at}${first === last ? "" : ` (somewhere from ${first} to ${last})`}`;
}

/** The rows that an identifier names. A hash may be given or stored in part. */
export function rowsNamed(id: string, column: Column | undefined): number[] {
  const labels = Array.from(column?.values ?? [], (value) => (isPresent(value) ? String(value) : ""));
  const rowsWhere = (holds: (label: string) => boolean) => [...labels.keys()].filter((row) => holds(labels[row]));
  const exact = rowsWhere((label) => label !== "" && label === id);
  if (exact.length > 0 || !HASH.test(id) || column?.type !== "category") return exact;
  const rows = rowsWhere((label) => HASH.test(label) && (label.startsWith(id) || id.startsWith(label)));
  if (new Set(rows.map((row) => labels[row])).size > 1)
    throw new RangeError(`"${id}" begins more than one ${column.name}`);
  return rows;
}
