// The controls under the chart: playback, injection and zoom.
import { inject, isAtEnd, SPEEDS, skipToEnd, step, togglePlaying } from "../app/playback.ts";
import { isStream, state, update, watch } from "../app/state.ts";
import { resetView, ZOOM_STEP, zoom } from "../app/viewport.ts";
import { byId, fill, icon } from "../dom.ts";
import { formatWhole } from "../model/format.ts";

export function mountToolbar(): void {
  mountPlayback();
  mountSpeed();
  mountZoom();
}

function mountPlayback(): void {
  const play = byId<HTMLButtonElement>("play");
  const stepper = byId<HTMLButtonElement>("step");
  const skip = byId<HTMLButtonElement>("skip");
  play.onclick = togglePlaying;
  skip.onclick = skipToEnd;
  stepper.onclick = step;
  byId("inject-change").onclick = () => inject("change");
  byId("inject-spike").onclick = () => inject("spike");
  watch(["playing", "status", "settings", "subject"], () => {
    const label = state.playing ? "Pause" : isAtEnd() ? "Replay" : "Play";
    if (play.textContent !== label) fill(play, icon(state.playing ? "pause" : "play"), label);
    for (const button of [play, stepper]) button.disabled = !state.subject?.channels.length;
    skip.disabled = isAtEnd();
    skip.hidden = isStream();
    byId("inject").hidden = !isStream();
  });
}

function mountSpeed(): void {
  const select = byId<HTMLSelectElement>("speed");
  select.append(...SPEEDS.map((speed) => new Option(`${formatWhole(speed)} points/s`, String(speed))));
  select.onchange = () => update({ speed: Number(select.value) });
  watch(["speed"], () => {
    select.value = String(state.speed);
  });
}

function mountZoom(): void {
  byId("zoom-in").onclick = () => zoom(ZOOM_STEP);
  byId("zoom-out").onclick = () => zoom(1 / ZOOM_STEP);
  byId("zoom-reset").onclick = resetView;
  watch(["view"], () => {
    byId<HTMLButtonElement>("zoom-reset").disabled = state.view === null;
  });
}
