// Measures the built page in Chromium. `scripts/bench` runs this.
// usage: node benches/browser.js [--native PROGRAM] [--earlier DIST] [PART...]
import { parseArgs } from "node:util";
import { advice, drag, edits, largeTable } from "./browser_parts/responding.js";
import { download, opening } from "./browser_parts/loading.js";
import { closeBrowser } from "./browser_parts/pages.js";
import { againstNative, memory, spread } from "./browser_parts/workers.js";

const { values, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: { native: { type: "string", default: "target/release/slotwise" }, earlier: { type: "string" } },
});
const parts = {
  download,
  opening: () => opening(values.earlier),
  edits,
  drag,
  advice,
  "large-table": largeTable,
  wasm: () => againstNative(values.native),
  spread,
  memory,
};
for (const [name, part] of Object.entries(parts)) {
  if (chosen.length === 0 || chosen.includes(name)) await part();
}
await closeBrowser();
