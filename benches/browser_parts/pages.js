// Opens and edits pages for the benchmark's parts.
import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { launchOptions } from "../../scripts/lib/chromium.js";
import { serveFiles } from "../../scripts/lib/file-server.js";

/** @typedef {import("@playwright/test").Page} Page */

/** @typedef {{ name: string, address: string, folder: string, close: () => void }} Site */

/** @type {(name: string, folder: string) => Promise<Site>} */
const serve = async (name, folder) => ({ name, folder, ...(await serveFiles({ folder })) });

export const server = await serve("this build", "dist");
/** This build, and then the latest release if `scripts/bench` has built it. */
export const sites = process.env.RELEASED_DIST ? [server, await serve("the release", process.env.RELEASED_DIST)] : [server];
/** Opening a tab or starting a trace keeps the browser busy for a moment, which is no work of the page's. */
const SETTLE_MS = 500;
const browser = await chromium.launch(launchOptions);

export async function closeBrowser() {
  await browser.close();
  for (const site of sites) site.close();
}

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

/** @param {number} time */
export const ms = (time) => `${time.toFixed(0)} ms`;

/**
 * One figure of each site, and their ratio.
 * @param {number[]} figures in the order of `sites`
 * @param {(figure: number) => string} show
 */
export function compared(figures, show = ms) {
  const [own, released] = figures;
  return released === undefined ? show(own) : `${show(own)} against the release's ${show(released)}, or ${(own / released).toFixed(2)} times`;
}

/**
 * The link of a case in tests/data/ns3-networks.jsonl.
 * @param {string} name
 */
export function referenceLink(name) {
  const cases = readFileSync("tests/data/ns3-networks.jsonl", "utf8").trim().split("\n").map((line) => JSON.parse(line));
  const { flags, stations } = cases.find((row) => row.case === name);
  return `#v=1&${new URLSearchParams({ ...flags, stations })}`;
}

/** A page with nothing cached. It marks the time of each line that it draws on a chart. */
export async function blankPage() {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.addInitScript(() => {
    const { stroke } = CanvasRenderingContext2D.prototype;
    const drawn = { first: 0, last: 0 };
    Object.assign(window, { drawn });
    CanvasRenderingContext2D.prototype.stroke = function () {
      drawn.last = performance.now();
      drawn.first ||= drawn.last;
      Reflect.apply(stroke, this, []);
    };
  });
  await page.waitForTimeout(SETTLE_MS);
  return page;
}

/**
 * The longest task of the page's main thread while `action` runs. It comes from a trace, since the browser's own
 * observer of long tasks reports none under 50 ms.
 * @param {Page} page
 * @param {() => Promise<unknown>} action
 */
export async function longestTask(page, action) {
  await browser.startTracing(page, { categories: ["toplevel"] });
  await page.waitForTimeout(SETTLE_MS);
  await action();
  /** @type {{ name: string, ts: number, pid: number, tid: number, dur?: number, args: { name?: string } }[]} */
  const events = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const mainThreads = new Set(events.filter(({ args }) => args.name === "CrRendererMain").map(({ pid, tid }) => `${pid} ${tid}`));
  const isWork = (/** @type {string} */ name) => name.endsWith("RunTask") || name.endsWith("PerformMicrotaskCheckpoint");
  const work = events.filter(({ name, pid, tid }) => isWork(name) && mainThreads.has(`${pid} ${tid}`)).sort((a, b) => a.ts - b.ts);
  // The microtasks that follow a task are part of it, but the trace may show them after its end.
  let [start, end, longest] = [0, 0, 0];
  for (const { name, ts, dur = 0 } of work) {
    if (name.endsWith("RunTask") && ts >= end) start = ts;
    end = Math.max(end, ts + dur);
    if (start) longest = Math.max(longest, (end - start) / 1000);
  }
  return longest;
}

/** @param {Page} page */
export const finished = (page) => page.waitForSelector("main[data-status=done]", { timeout: 600_000 });

/**
 * @param {string} link
 * @param {Site} site
 */
export async function open(link, site = server) {
  const page = await blankPage();
  await page.goto(site.address + link);
  await finished(page);
  return page;
}

/**
 * Types into a field. Gives the milliseconds until the last line of the first new picture has been drawn, until all the
 * analyses are in, and until all is done.
 * @param {Page} page
 * @param {string} key
 * @param {string} text
 */
export function edit(page, key, text) {
  return page.evaluate(async ({ key, text }) => {
    const input = /** @type {HTMLInputElement} */ (document.getElementById(`field-${key}`));
    const drawn = /** @type {{ last: number }} */ (Reflect.get(window, "drawn"));
    const frame = () => new Promise(requestAnimationFrame);
    const status = () => document.querySelector("main")?.dataset.status;
    await frame();
    await new Promise((resolve) => setTimeout(resolve));
    const start = performance.now();
    input.value = text;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    do await frame();
    while (drawn.last < start && status() !== "done");
    const redrawn = drawn.last - start;
    while (status() === "analysing") await frame();
    const analysed = performance.now() - start;
    while (status() !== "done") await new Promise((resolve) => setTimeout(resolve, 5));
    return { redrawn, analysed, all: performance.now() - start };
  }, { key, text });
}
