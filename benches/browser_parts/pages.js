// Opens and edits pages for the benchmark's parts.
import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { launchOptions } from "../../scripts/lib/chromium.js";
import { serveFiles } from "../../scripts/lib/file-server.js";

/** @typedef {import("@playwright/test").Page} Page */

export const server = await serveFiles();
const browser = await chromium.launch(launchOptions);

export async function closeBrowser() {
  await browser.close();
  server.close();
}

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

/** @param {number} time */
export const ms = (time) => `${time.toFixed(0)} ms`;

/**
 * The browser reports a task only from 50 ms up.
 * @param {number} time
 */
export const showTask = (time) => `longest task ${time ? ms(time) : "under 50 ms"}`;

/**
 * The link of a case in tests/data/ns3-networks.jsonl.
 * @param {string} name
 */
export function referenceLink(name) {
  const cases = readFileSync("tests/data/ns3-networks.jsonl", "utf8").trim().split("\n").map((line) => JSON.parse(line));
  const { flags, stations } = cases.find((row) => row.case === name);
  return `#v=1&${new URLSearchParams({ ...flags, stations })}`;
}

/** A page with nothing cached, which notes its long tasks. */
export async function blankPage() {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.addInitScript(() => {
    const note = (/** @type {PerformanceEntry} */ task) => performance.mark("long task", { detail: task.duration });
    new PerformanceObserver((list) => list.getEntries().forEach(note)).observe({ type: "longtask" });
  });
  return page;
}

/**
 * The longest task of the main thread since this was last asked.
 * @param {Page} page
 */
export function longestTask(page) {
  return page.evaluate(async () => {
    await new Promise((resolve) => setTimeout(resolve, 100));
    const marks = /** @type {PerformanceMark[]} */ (performance.getEntriesByName("long task"));
    performance.clearMarks("long task");
    return Math.max(0, ...marks.map((mark) => mark.detail));
  });
}

/** @param {Page} page */
export const finished = (page) => page.waitForSelector("main[data-status=done]", { timeout: 600_000 });

/**
 * @param {string} link
 * @param {number} [cores] how many the page is told that there are
 */
export async function open(link, cores) {
  const page = await blankPage();
  if (cores) await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), cores);
  await page.goto(server.address + link);
  await finished(page);
  await longestTask(page);
  return page;
}

/**
 * Types into a field. Gives the milliseconds to the first frame with new curves, to the one with all the analyses,
 * and until all is done. A picture is shown whole, so new tiles mean new curves.
 * @param {Page} page
 * @param {string} key
 * @param {string} text
 */
export function edit(page, key, text) {
  return page.evaluate(async ({ key, text }) => {
    const input = /** @type {HTMLInputElement} */ (document.getElementById(`field-${key}`));
    const frame = () => new Promise(requestAnimationFrame);
    const status = () => document.querySelector("main")?.dataset.status;
    const tiles = () => document.querySelector(".headline")?.textContent;
    const before = tiles();
    await frame();
    const start = performance.now();
    input.value = text;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    do await frame();
    while (status() === "analysing" && tiles() === before);
    const coarse = performance.now() - start;
    while (status() === "analysing") await frame();
    const fine = performance.now() - start;
    while (status() !== "done") await new Promise((resolve) => setTimeout(resolve, 5));
    return { coarse, fine, all: performance.now() - start };
  }, { key, text });
}
