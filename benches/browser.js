// Measures the built page in Chromium. `scripts/bench` runs this.
// usage: node benches/browser.js [--native PROGRAM] [PART...]
import { parseArgs } from "node:util";
import { advice, drag, edits, views } from "./browser_parts/responding.js";
import { download, opening } from "./browser_parts/loading.js";
import { closeBrowser } from "./browser_parts/pages.js";
import { againstNative, memory, spread } from "./browser_parts/workers.js";

const { values, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: { native: { type: "string", default: "target/release/slotwise" } },
});
const parts = {
  download,
  opening,
  edits,
  drag,
  advice,
  views,
  wasm: () => againstNative(values.native),
  spread,
  memory,
};
for (const [name, part] of Object.entries(parts)) {
  if (chosen.length === 0 || chosen.includes(name)) await part();
}
await closeBrowser();
