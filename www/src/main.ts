// The rest of the page is loaded from here, so that whatever stops it from starting can be put on the screen.
import { byId } from "./dom.ts";
import { whenRenewed } from "./release.ts";

/** uPlot gives the browser's language to `Intl` as it loads, and `Intl` throws on one such as "C". */
function mendLanguage(): void {
  try {
    new Intl.NumberFormat(navigator.language);
  } catch {
    Object.defineProperty(navigator, "language", { value: "en" });
  }
}

mendLanguage();
// A new release may take over while the rest is still loading.
const renewed = whenRenewed();
import("./start.ts")
  .then(({ start }) => {
    start(renewed);
    byId("unstarted").remove();
  })
  .catch((error) => {
    byId("title").textContent = "Nothing to show";
    byId("unstarted-cause").textContent = `${error}`;
    byId("unstarted").classList.remove("overdue");
  });
