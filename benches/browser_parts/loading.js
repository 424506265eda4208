// What a first visit costs.
import { MOST_PAGE_KB, MOST_SITE_KB, downloadSizes } from "../../scripts/lib/download.js";
import { blankPage, compared, finished, longestTask, median, sites } from "./pages.js";

const OPENINGS = 7;
const SHARED_LINK = "#v=1&layout=link&distance=12km&phy=11a";

export function download() {
  const sizes = sites.map(({ folder }) => downloadSizes(folder));
  const kB = (/** @type {number} */ size) => `${size.toFixed(0)} kB`;
  console.log(`\nThe download, gzipped (target ${MOST_PAGE_KB} kB for the page's own module, and ${MOST_SITE_KB} kB for all of dist/)`);
  console.log(`  the page's module: ${compared(sizes.map(({ pageKB }) => pageKB), kB)}`);
  console.log(`  all of dist/: ${compared(sizes.map(({ siteKB }) => siteKB), kB)}`);
  for (const file of sizes[0].files.filter((file) => file.kB > 5)) console.log(`    ${file.name}: ${kB(file.kB)}`);
}

/**
 * From the start of the navigation until the first curve is drawn.
 * @param {string} address
 */
async function timeToFirstChart(address) {
  const page = await blankPage();
  await page.goto(address, { waitUntil: "commit" });
  const time = await (await page.waitForFunction(() => Reflect.get(window, "drawn").first, null, { polling: 250 })).jsonValue();
  await page.close();
  return Number(time);
}

/** @param {string} address */
async function longestTaskOfOpening(address) {
  const page = await blankPage();
  const task = await longestTask(page, async () => {
    await page.goto(address, { waitUntil: "commit" });
    // Asking the page how far it is would add tasks of the benchmark's own.
    await page.waitForTimeout(2500);
  });
  await finished(page);
  await page.close();
  return task;
}

/**
 * The sites take turns, so that a busy moment of the machine falls on both.
 * @param {(address: string) => Promise<number>} measure
 * @param {string} link
 */
async function medianOfEachSite(measure, link) {
  const figures = sites.map(() => /** @type {number[]} */ ([]));
  for (let turn = 0; turn < OPENINGS; turn++) {
    for (const [index, site] of sites.entries()) figures[index].push(await measure(site.address + link));
  }
  return figures.map(median);
}

export async function opening() {
  console.log(`\nOpening the page, median of ${OPENINGS} (target: half of the release's time, and a quarter of its longest task)`);
  for (const [name, link] of [["the opening example", ""], ["a shared link", SHARED_LINK]]) {
    console.log(`  ${name}, to the first chart: ${compared(await medianOfEachSite(timeToFirstChart, link))}`);
    console.log(`  ${name}, longest task: ${compared(await medianOfEachSite(longestTaskOfOpening, link))}`);
  }
}
