// The controls for the detector.
import type { Method } from "shiftpoint";
import { changeSettings } from "../app/analysis.ts";
import { state, watch } from "../app/state.ts";
import { byId, element, field } from "../dom.ts";
import { METHODS, MODES, type Mode, methodsOf, TUNING, type Tuning } from "../model/settings.ts";

export function mountSettings(): void {
  mountMode();
  mountMethods();
  mountSensitivity();
  for (const name of Object.keys(TUNING)) mountTuning(name as keyof Tuning);
  watch(["settings"], () => {
    const { length } = Object.values(state.settings.tuning).filter((value) => value !== undefined);
    byId("tuned").textContent = length > 0 ? `(${length} set)` : "";
  });
}

function mountMode(): void {
  for (const mode of Object.keys(MODES) as Mode[]) {
    const { name, about } = MODES[mode];
    const radio = element("input", { type: "radio", name: "mode", onchange: () => changeSettings({ mode }) });
    byId("mode").append(element("label", {}, radio, element("strong", {}, name), element("small", {}, about)));
    watch(["settings"], () => {
      radio.checked = state.settings.mode === mode;
    });
  }
}

function mountMethods(): void {
  const [first, second] = [byId<HTMLSelectElement>("method"), byId<HTMLSelectElement>("rival")];
  const options = () => Object.entries(METHODS).map(([method, { name }]) => new Option(name, method));
  first.append(...options());
  second.append(new Option("Nothing", ""), ...options());
  first.onchange = () => {
    const { method, rival } = state.settings;
    void changeSettings({ method: first.value as Method, rival: rival === first.value ? method : rival });
  };
  second.onchange = () => changeSettings({ rival: (second.value || null) as Method | null });
  watch(["settings"], () => {
    const { method, rival } = state.settings;
    first.value = method;
    second.value = rival ?? "";
    for (const option of second.options) option.disabled = option.value === method;
    byId("method-about").textContent = METHODS[method].about;
  });
}

function mountSensitivity(): void {
  const slider = byId<HTMLInputElement>("sensitivity");
  slider.oninput = () => changeSettings({ sensitivity: slider.valueAsNumber });
  watch(["settings"], () => {
    slider.valueAsNumber = state.settings.sensitivity;
    byId("sensitivity-value").textContent = state.settings.sensitivity.toFixed(2);
  });
}

function mountTuning(name: keyof Tuning): void {
  const { label, methods, choices } = TUNING[name];
  const control = choices
    ? element("select", {}, ...choices.map((choice) => new Option(choice)))
    : element("input", { type: "number", step: "any", placeholder: "default" });
  control.onchange = () => {
    const isDefault = control.value === (choices?.[0] ?? "");
    const value = isDefault ? undefined : choices ? control.value : Number(control.value);
    void changeSettings({ tuning: { ...state.settings.tuning, [name]: value } });
  };
  const row = field(label, control);
  row.firstElementChild?.append(" ", element("code", {}, name));
  byId("tuning").append(row);
  watch(["settings"], () => {
    control.value = String(state.settings.tuning[name] ?? choices?.[0] ?? "");
    row.hidden = !methodsOf(state.settings).some((method) => methods.includes(method));
  });
}
