// How soon the page answers the user.
import { blankPage, compared, edit, longestTask, median, ms, open, referenceLink, sites } from "./pages.js";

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
  console.log("\nAn edit on the opening example, to redrawn curves, median of 9 (target: half of the release's time; aim: 16 ms)");
  const texts = {
    distance: ["8.5km", "9km", "11km", "12.5km", "13km", "7km", "9.5km", "11.5km", "13.5km"],
    slot: ["10", "11", "12", "13", "14", "15", "16", "17", "18"],
    cwmin: ["14", "16", "17", "18", "31", "13", "12", "20", "24"],
  };
  for (const [key, values] of Object.entries(texts)) {
    const pages = [];
    for (const site of sites) pages.push(await open("", site));
    const runs = sites.map(() => /** @type {Awaited<ReturnType<typeof edit>>[]} */ ([]));
    for (const text of values) {
      for (const [index, page] of pages.entries()) runs[index].push(await edit(page, key, text));
    }
    console.log(`  ${key}: ${compared(runs.map((own) => median(own.map((run) => run.redrawn))))}`);
    console.log(`    in full detail: ${compared(runs.map((own) => median(own.map((run) => run.analysed))))}`);
    for (const page of pages) await page.close();
  }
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
      // The plan rounds a position to up to two pixels, so each move must be longer than that.
      const [clientX, clientY] = [start.x - 80 + 70 * Math.cos(frame / 16), start.y + 70 * Math.sin(frame / 16)];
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
  console.log(`  new figures after a median of ${ms(median(gaps))}, at worst ${ms(Math.max(...gaps))}`);
  await page.close();
}

export async function advice() {
  console.log('\nAdvice on "sector, up" (target: a first answer in 1 s, and a settled one in 10 s)');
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
  console.log(`  first answer ${ms(first)}, settled ${ms(settled)}`);
  await page.close();
}

export async function views() {
  console.log("\nThe longest task in the 4 s after a view is asked for (target: a quarter of the release's on opening; aim: 50 ms)");
  const networks = { "the opening example": "#v=1&layout=link&distance=10km&phy=11a&rate=24", "250 stations": sector(249, "0.05") };
  for (const [network, link] of Object.entries(networks)) {
    for (const view of VIEWS) {
      const tasks = [];
      for (const site of sites) {
        const page = await blankPage();
        tasks.push(await longestTask(page, async () => {
          await page.goto(`${site.address}${link}&view=${view}`, { waitUntil: "commit" });
          await page.waitForTimeout(4000);
        }));
        await page.waitForSelector(`.view[data-view=${view}]`, { timeout: 600_000 });
        await page.close();
      }
      console.log(`  ${network}, ${view}: ${compared(tasks)}`);
    }
  }
}
