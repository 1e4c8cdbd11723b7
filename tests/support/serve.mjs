export { serve } from "../../scripts/serve.mjs";
