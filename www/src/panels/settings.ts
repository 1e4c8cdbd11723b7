// The controls for the detector.
import type { Method } from "shiftpoint";
import { changeSettings } from "../app/analysis.ts";
import { state, watch, watchSetting } from "../app/state.ts";
import { byId, element, field } from "../dom.ts";
import { formatNumber } from "../model/format.ts";
import { METHODS, MODES, type Mode, methodsOf, TUNING, TUNING_NAMES, type Tuning } from "../model/settings.ts";

export function mountSettings(): void {
  mountMode();
  mountMethods();
  mountSensitivity();
  mountSwitch("waveform");
  mountSwitch("together");
  for (const name of TUNING_NAMES) mountTuning(name);
  watch(["settings", "subject"], () => {
    const { settings, subject } = state;
    const { length } = TUNING_NAMES.filter((name) => settings[name] !== undefined);
    byId("tuned").textContent = length > 0 ? `(${length} set)` : "";
    byId("waveform-field").hidden = !settings.waveform && !methodsOf(settings).includes("adaptive");
    const hasSeveral = subject && (subject.series > 1 || subject.channels.length > 1);
    byId("together-field").hidden = !hasSeveral || !state.source?.reading || subject.settings.series !== undefined;
  });
}

function mountSwitch(name: "waveform" | "together"): void {
  const box = byId<HTMLInputElement>(`${name}-switch`);
  box.onchange = () => changeSettings({ [name]: box.checked || undefined });
  watchSetting([name], () => {
    box.checked = Boolean(state.settings[name]);
  });
}

function mountMode(): void {
  for (const mode of Object.keys(MODES) as Mode[]) {
    const { name, about } = MODES[mode];
    const radio = element("input", { type: "radio", name: "mode", onchange: () => changeSettings({ mode }) });
    byId("mode").append(element("label", {}, radio, name, element("small", {}, about)));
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
  second.onchange = () => changeSettings({ rival: (second.value || undefined) as Method | undefined });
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
  const { label, defaults, choices } = TUNING[name];
  const control = choices
    ? element(
        "select",
        { name },
        new Option(String(Object.values(defaults)[0]), ""),
        ...Object.entries(choices).map(([value, text]) => new Option(text, value)),
      )
    : element("input", { name, type: "number", step: "any" });
  control.onchange = () => {
    const isDefault = control.value === "";
    void changeSettings({ [name]: isDefault ? undefined : choices ? control.value : Number(control.value) });
  };
  const row = field(label, control);
  row.firstElementChild?.append(" ", element("code", {}, name));
  byId("tuning").append(row);
  watchSetting([name], () => {
    control.value = String(state.settings[name] ?? "");
  });
  watchSetting(["method", "rival"], () => {
    const used = methodsOf(state.settings).flatMap((method) => defaults[method] ?? []);
    const written = used.map((value) => (typeof value === "number" ? formatNumber(value) : value));
    row.hidden = used.length === 0;
    if (control instanceof HTMLInputElement) control.placeholder = [...new Set(written)].join("; ");
  });
}
