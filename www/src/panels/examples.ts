// The examples on offer: a few as buttons, and all of them in a list.
import { followHistory } from "../app/history.ts";
import { openExample } from "../app/sources.ts";
import { state, watch } from "../app/state.ts";
import { button, byId, element } from "../dom.ts";
import { EXAMPLES, FEATURED } from "../model/examples.ts";
import { showAside } from "./notices.ts";

export function mountExamples(): void {
  const select = byId<HTMLSelectElement>("example");
  select.append(
    element("option", { value: "", hidden: true }, "More examples"),
    group("Real data", true),
    group("Simulated, endless", false),
  );
  select.onchange = () => openExample(select.value);
  const buttons = Object.entries(FEATURED).map(([value, label]) =>
    Object.assign(
      button(label, () => openExample(value)),
      { value },
    ),
  );
  select.before(...buttons);

  followHistory(() => showAside("Your file was closed, since this page stores no copy. Open it again to go on."));
  watch(["origin", "reading"], () => {
    if (state.reading) return;
    const { example = "" } = state.origin ?? {};
    select.value = Object.hasOwn(FEATURED, example) ? "" : example;
    for (const one of buttons) one.ariaCurrent = String(one.value === example);
  });
}

function group(label: string, areFiles: boolean): HTMLElement {
  const examples = Object.entries(EXAMPLES).filter(([, { file }]) => Boolean(file) === areFiles);
  return element("optgroup", { label }, ...examples.map(([key, { title }]) => new Option(title, key)));
}
