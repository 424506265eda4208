// How soon the page answers the user.
import { blankPage, edit, longestTask, median, ms, open, referenceLink, server, showTask } from "./pages.js";

const VIEWS = ["curves", "stations", "advice", "slot", "backoff", "drivers", "fairness", "timeline", "mean-field"];
const DRAGGED_FRAMES = 180;

/**
 * Clients that spiral out to 9 km from a hub, at four rates.
 * @param {number} count
 * @param {string} load
 */
function sector(count, load) {
  const row = (/** @type {number} */ index) => `s${index},${(1 + (8 * index) / count).toFixed(2)}km,${(137 * index) % 360},${load},${[12, 24, 36, 54][index % 4]}`;
  const rows = Array.from({ length: count }, (_, index) => row(index));
  return `#v=1&phy=11a&stations=${encodeURIComponent(["name,distance,bearing,up,rate", ...rows].join("\n"))}`;
}

export async function edits() {
  console.log("\nAn edit on the opening example, to redrawn analysis curves (target 33 ms, and no task over 50 ms)");
  const page = await open("");
  const texts = { distance: ["8km", "9km", "11km", "12km", "13km"], payload: ["1400", "1300", "1200", "1100", "1000"], cwmin: ["14", "16", "17", "18", "31"] };
  for (const [key, values] of Object.entries(texts)) {
    const runs = [];
    for (const text of values) runs.push(await edit(page, key, text));
    const [times, fine] = [runs.map((run) => run.coarse), median(runs.map((run) => run.fine))];
    console.log(`  ${key}: median ${ms(median(times))}, worst ${ms(Math.max(...times))}; in full detail ${ms(fine)}; ${showTask(await longestTask(page))}`);
  }
  await page.close();
}

export async function drag() {
  console.log("\nDragging a station among eight (target: a redraw every frame, and rough figures in 100 ms)");
  const page = await open(`${sector(7, "max")}&view=stations`);
  const box = await page.locator(".station").last().boundingBox();
  if (!box) throw new Error("there is no station to drag");
  const start = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  const { redraws, seconds, gaps } = await page.evaluate(async ({ start, frames }) => {
    const mark = /** @type {HTMLElement} */ (Array.from(document.querySelectorAll(".station")).at(-1));
    const figures = () => document.querySelector(".tiles")?.textContent;
    const began = performance.now();
    let [redraws, shown, shownAt] = [0, figures(), began];
    const gaps = [];
    for (let frame = 0; frame < frames; frame++) {
      const style = mark.getAttribute("style");
      const [clientX, clientY] = [start.x - 10 - frame, start.y + 30 * Math.sin(frame / 20)];
      mark.dispatchEvent(new PointerEvent("pointermove", { bubbles: true, clientX, clientY }));
      await new Promise(requestAnimationFrame);
      redraws += Number(mark.getAttribute("style") !== style);
      if (figures() === shown || !/\d/.test(figures() ?? "")) continue;
      gaps.push(performance.now() - shownAt);
      [shown, shownAt] = [figures(), performance.now()];
    }
    return { redraws, seconds: (performance.now() - began) / 1000, gaps };
  }, { start, frames: DRAGGED_FRAMES });
  console.log(`  redrawn in ${redraws} of ${DRAGGED_FRAMES} frames, ${(redraws / seconds).toFixed(0)} a second`);
  console.log(`  new figures after a median of ${ms(median(gaps))}, at worst ${ms(Math.max(...gaps))}; ${showTask(await longestTask(page))}`);
  await page.close();
}

export async function advice() {
  console.log('\nAdvice on "sector, up" (target: a first answer in 1 s, settled in 10 s, and no task over 50 ms)');
  const page = await open(`${referenceLink("sector, up")}&view=timeline`);
  const [first, settled] = await page.evaluate(async () => {
    const start = performance.now();
    const until = async (/** @type {string} */ selector) => {
      while (!document.querySelector(selector)) await new Promise((resolve) => setTimeout(resolve, 20));
      return performance.now() - start;
    };
    location.hash = location.hash.replace("view=timeline", "view=advice");
    return [await until('[data-chart="before-after"]'), await until("main[data-status=done]")];
  });
  console.log(`  first answer ${ms(first)}, settled ${ms(settled)}; ${showTask(await longestTask(page))}`);
  await page.close();

  for (const view of ["slot", "backoff"]) {
    const tuner = await open("");
    await tuner.evaluate((view) => (location.hash += `&view=${view}`), view);
    await tuner.waitForSelector(`main[data-status=done] .view[data-view=${view}]`, { timeout: 600_000 });
    console.log(`  tuning the ${view} of the opening example: ${showTask(await longestTask(tuner))}`);
    await tuner.close();
  }
}

export async function largeTable() {
  console.log("\nA link of 250 stations: the time to show each view, and the longest task until 2 s after that");
  for (const view of VIEWS) {
    const page = await blankPage();
    await page.goto(`${server.address}${sector(249, "0.05")}&view=${view}`);
    await page.waitForSelector(`.view[data-view=${view}]`, { timeout: 600_000 });
    const shown = await page.evaluate(() => performance.now());
    await page.waitForTimeout(2000);
    console.log(`  ${view}: ${ms(shown)}; ${showTask(await longestTask(page))}`);
    await page.close();
  }
}
