// Controls call the actions in app/, which ask a worker and update the state. The chart and the panels watch the state.
import { mountChart } from "./chart/chart.ts";
import { mountCaption } from "./panels/caption.ts";
import { mountChanges } from "./panels/changes.ts";
import { mountCode } from "./panels/code.ts";
import { mountEvents } from "./panels/events.ts";
import { mountExamples } from "./panels/examples.ts";
import { mountFiles } from "./panels/files.ts";
import { mountIgnore } from "./panels/ignore.ts";
import { mountLimits } from "./panels/limits.ts";
import { mountLook } from "./panels/look.ts";
import { mountNotices } from "./panels/notices.ts";
import { mountOffline } from "./panels/offline.ts";
import { mountOverview } from "./panels/overview.ts";
import { mountReading } from "./panels/reading/reading.ts";
import { mountSettings } from "./panels/settings.ts";
import { mountExports } from "./panels/share/exports.ts";
import { mountTabs } from "./panels/tabs.ts";
import { mountToolbar } from "./panels/toolbar.ts";

export function start(renewed: Promise<void>): void {
  mountFiles();
  mountSettings();
  mountLimits();
  mountNotices();
  mountCaption();
  mountChart();
  mountOverview();
  mountToolbar();
  mountLook();
  mountIgnore();
  mountTabs();
  mountEvents();
  mountChanges();
  mountReading();
  mountCode();
  mountExports();
  mountExamples();
  mountOffline(renewed);
}
