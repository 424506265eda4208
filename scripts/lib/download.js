// What a first visit downloads, for the browser tests and the benchmark.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

export const MOST_PAGE_KB = 350;
export const MOST_SITE_KB = 900;

/**
 * The gzipped size of each file of a site, of the page's own module with its script, and of the whole site.
 * @param {string} folder
 */
export function downloadSizes(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const files = entries.map(({ parentPath, name }) => ({ name, kB: gzipSync(readFileSync(join(parentPath, name))).length / 1000 }));
  const total = (/** @type {typeof files} */ some) => some.reduce((sum, { kB }) => sum + kB, 0);
  return { files, pageKB: total(files.filter(({ name }) => ["page_bg.wasm", "page.js"].includes(name))), siteKB: total(files) };
}
