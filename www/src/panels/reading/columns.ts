// Which columns are analysed, and as what.
import type { ChannelType } from "shiftpoint";
import type { ColumnRole } from "shiftpoint/table";
import { changeSettings } from "../../app/analysis.ts";
import { reread } from "../../app/sources.ts";
import { state } from "../../app/state.ts";
import { element } from "../../dom.ts";
import { formatWhole } from "../../model/format.ts";
import { columnsOf, type FileRequest, type Reading } from "../../model/source.ts";

const MOST_LISTED = 200;

const TYPES: Record<ChannelType, string> = {
  real: "Number",
  count: "Count",
  binary: "Yes or no",
  category: "Category",
};

const ROLES: Record<ColumnRole, string> = {
  signal: "",
  index: "row numbers",
  id: "identifiers",
  key: "names the series",
  date: "dates",
  text: "free text",
  constant: "constant",
  empty: "empty",
};

export function columnList(reading: Reading, request: FileRequest): HTMLElement {
  const { columns } = reading;
  const chosen = new Set(columnsOf(reading, state.settings));
  const items = columns.slice(0, MOST_LISTED).map((column) => {
    const { name, role, allowedTypes } = column;
    const box = element("input", { type: "checkbox", name: `use ${name}`, checked: chosen.has(name) });
    box.disabled = allowedTypes.length === 0;
    box.onchange = () => {
      chosen[box.checked ? "add" : "delete"](name);
      void changeSettings({ columns: [...chosen] });
    };
    const text = element("span", { title: name }, name);
    const label = element("label", { className: "check" }, box, text, element("small", {}, ROLES[role]));
    return element("li", {}, label, allowedTypes.length > 0 && typeControl(column, request));
  });
  const unlisted = columns.length - items.length;
  const rest = unlisted > 0 && element("li", { className: "hint" }, `and ${formatWhole(unlisted)} more`);
  return element("ul", { className: "columns" }, ...items, rest);
}

function typeControl({ name, type, allowedTypes }: Reading["columns"][number], request: FileRequest): HTMLElement {
  const options = allowedTypes.map((allowed) => new Option(TYPES[allowed], allowed, false, allowed === type));
  const select = element("select", { name: `type ${name}`, ariaLabel: `Type of ${name}` }, ...options);
  select.onchange = () => reread({ types: { ...request.overrides.types, [name]: select.value as ChannelType } });
  return select;
}
