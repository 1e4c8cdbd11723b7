import { fileURLToPath } from "node:url";
import { MAX_FILE_BYTES } from "shiftpoint/table";
import { defineConfig } from "vite";
import { flights } from "./build/flights.ts";
import { offline } from "./build/offline.ts";

const local = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const [DATASETS, FLIGHTS] = [local("../node_modules/vega-datasets/data"), local("../target/flights")];

export default defineConfig({
  // Relative addresses work from any sub-path.
  base: "./",
  resolve: { alias: { datasets: DATASETS, flights: FLIGHTS } },
  // Stating the limit should not bring the whole reader onto the main thread.
  define: { "import.meta.env.MAX_FILE_MIB": MAX_FILE_BYTES / 2 ** 20 },
  // The content security policy allows no data: addresses.
  build: { assetsInlineLimit: 0, modulePreload: false, license: { fileName: "licences.txt" } },
  worker: { format: "es" },
  plugins: [flights(`${DATASETS}/flights-3m.parquet`, FLIGHTS), offline(local("src/service-worker.ts"))],
});
