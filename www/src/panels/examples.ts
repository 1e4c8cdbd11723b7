// The list of examples. The address names the one on show, so that it can be linked to.
import { openExample } from "../app/sources.ts";
import { state, watch } from "../app/state.ts";
import { byId, element } from "../dom.ts";
import { type Caption, DATA_SETS, FIRST_EXAMPLE, STREAMS } from "../model/examples.ts";

export function mountExamples(): void {
  const select = byId<HTMLSelectElement>("example");
  select.append(
    element("option", { value: "", hidden: true }, "Choose one"),
    group("Simulated, endless", STREAMS),
    group("Real data", DATA_SETS),
  );
  select.onchange = () => openExample(select.value);

  const openLinked = () => {
    const linked = location.hash.slice(1);
    void openExample(Object.hasOwn({ ...STREAMS, ...DATA_SETS }, linked) ? linked : FIRST_EXAMPLE);
  };
  addEventListener("hashchange", openLinked);
  openLinked();

  watch(["origin", "reading"], () => {
    if (!state.origin || state.reading) return;
    const { example = "" } = state.origin;
    select.value = example;
    const hash = example && example !== FIRST_EXAMPLE ? `#${example}` : "";
    history.replaceState(null, "", location.pathname + location.search + hash);
  });
}

function group(label: string, examples: Record<string, Caption>): HTMLElement {
  return element("optgroup", { label }, ...Object.entries(examples).map(([key, { title }]) => new Option(title, key)));
}
