// What a first visit costs.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { serveFiles } from "../../scripts/lib/file-server.js";
import { blankPage, longestTask, median, ms, server, showTask } from "./pages.js";

const OPENINGS = 7;

export function download() {
  const files = readdirSync("dist", { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const sizes = files.map(({ parentPath, name }) => ({ name, kB: gzipSync(readFileSync(join(parentPath, name))).length / 1000 }));
  console.log(`\nAll of dist/, gzipped: ${sizes.reduce((sum, { kB }) => sum + kB, 0).toFixed(0)} kB (target 550 kB)`);
  for (const { name, kB } of sizes.filter(({ kB }) => kB > 5)) console.log(`  ${name}: ${kB.toFixed(0)} kB`);
}

/**
 * From the start of the navigation until the first tile holds a number.
 * @param {string} address
 */
async function openOnce(address) {
  const page = await blankPage();
  await page.addInitScript(() => {
    const watch = new MutationObserver(() => {
      if (!/\d/.test(document.querySelector(".tiles .value")?.textContent ?? "")) return;
      watch.disconnect();
      requestAnimationFrame(() => performance.mark("first figure"));
    });
    watch.observe(document, { childList: true, characterData: true, subtree: true });
  });
  await page.goto(address, { waitUntil: "commit" });
  const shown = await page.waitForFunction(() => performance.getEntriesByName("first figure")[0]?.startTime, null, { polling: 250 });
  const run = { time: Number(await shown.jsonValue()), task: await longestTask(page) };
  await page.close();
  return run;
}

/** @param {string} [earlier] the dist/ of a build to compare with */
export async function opening(earlier) {
  console.log(`\nOpening the page to its first figure, median of ${OPENINGS} (target: half of the first release's, and no task over 50 ms)`);
  const other = earlier ? await serveFiles({ folder: earlier }) : undefined;
  const sites = [server, other].flatMap((site) => (site ? [{ site, times: /** @type {number[]} */ ([]), tasks: /** @type {number[]} */ ([]) }] : []));
  for (let turn = 0; turn < OPENINGS; turn++) {
    for (const { site, times, tasks } of sites) {
      const { time, task } = await openOnce(site.address);
      times.push(time);
      tasks.push(task);
    }
  }
  for (const { site, times, tasks } of sites) {
    console.log(`  ${site === server ? "this build" : "the earlier build"}: ${ms(median(times))}; ${showTask(median(tasks))}`);
  }
  if (other) console.log(`  ratio: ${(median(sites[0].times) / median(sites[1].times)).toFixed(2)}`);
  other?.close();
}
