// Measures the built page in Chromium, beside the native program named as the argument (by default, the release build).
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { launchOptions } from "../scripts/lib/chromium.js";
import { serveFiles } from "../scripts/lib/file-server.js";

/** @typedef {import("@playwright/test").Page} Page */

const native = process.argv[2] ?? "target/release/slotwise";
const server = await serveFiles();
const browser = await chromium.launch(launchOptions);

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

/**
 * @param {string} link
 * @param {number} [cores] how many the page is told that there are
 */
async function open(link, cores) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  if (cores) await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), cores);
  await page.goto(server.address + link);
  await page.waitForSelector("main[data-status=done]", { timeout: 600_000 });
  return page;
}

/**
 * Types into a field. Gives the milliseconds until the analyses are painted and until all is done, and the longest
 * task of the main thread, which the browser reports only from 50 ms up.
 * @param {Page} page
 * @param {string} key
 * @param {string} text
 */
function edit(page, key, text) {
  return page.evaluate(async ({ key, text }) => {
    let longestTask = 0;
    const tasks = new PerformanceObserver((list) => list.getEntries().forEach((task) => (longestTask = Math.max(longestTask, task.duration))));
    tasks.observe({ type: "longtask" });
    const input = /** @type {HTMLInputElement} */ (document.getElementById(`field-${key}`));
    const frame = () => new Promise(requestAnimationFrame);
    const status = () => document.querySelector("main")?.dataset.status;
    await frame();
    const start = performance.now();
    input.value = text;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    do await frame();
    while (status() === "analysing");
    const curves = performance.now() - start;
    while (status() !== "done") await frame();
    const all = performance.now() - start;
    await new Promise((resolve) => setTimeout(resolve, 100));
    tasks.disconnect();
    return { curves, all, longestTask };
  }, { key, text });
}

async function responsiveness() {
  console.log("\nAn edit on the opening example, to redrawn analysis curves (target 100 ms, and no task over 50 ms)");
  const page = await open("");
  const edits = { distance: ["8km", "9km", "11km", "12km", "13km"], payload: ["1400", "1300", "1200", "1100", "1000"], cwmin: ["14", "16", "17", "18", "31"] };
  for (const [key, texts] of Object.entries(edits)) {
    const runs = [];
    for (const text of texts) runs.push(await edit(page, key, text));
    const [curves, longest] = [runs.map((run) => run.curves), Math.max(...runs.map((run) => run.longestTask))];
    console.log(`  ${key}: median ${median(curves).toFixed(0)} ms, worst ${Math.max(...curves).toFixed(0)} ms; longest task ${longest || "under 50"} ms`);
  }
  await page.close();
}

async function againstNative() {
  console.log("\nTime in Chromium as a multiple of native time (target 2x)");
  const cases = [
    ["simulation, n = 2", "model=simulation&cycles=6e7"],
    ["simulation, n = 10", "model=simulation&nodes=10&cycles=3e7"],
    ["renewal, n = 20, m = 20", "model=renewal&nodes=20&delay=400&cycles=100"],
    ["exact, 100 stages, m = 10", "model=exact&delay=200&attempts=100&cycles=100"],
  ];
  for (const [name, keys] of cases) {
    // The timeline asks for next to nothing beyond the scenario's own figures.
    const page = await open(`#v=1&${keys}&view=timeline`);
    const [inPage, natively] = /** @type {[number[], number[]]} */ ([[], []]);
    for (const payload of ["1000", "1001", "1002"]) {
      inPage.push((await edit(page, "payload", payload)).all);
      const start = performance.now();
      execFileSync(native, ["solve", `#v=1&${keys}&payload=${payload}&frame=1`]);
      natively.push(performance.now() - start);
    }
    console.log(`  ${name}: ${(Math.min(...inPage) / Math.min(...natively)).toFixed(2)}x`);
    await page.close();
  }
}

async function spread() {
  const times = [];
  for (const cores of [1, undefined]) {
    const page = await open("#v=1&cycles=5e6", cores);
    times.push({ workers: page.workers().length, time: (await edit(page, "payload", "1000")).all });
    await page.close();
  }
  console.log(`\nA sweep on ${times[1].workers} workers against one: ${(times[0].time / times[1].time).toFixed(2)}x as fast`);
}

async function memory() {
  console.log("\nMemory of the largest worker (target 256 MB)");
  const links = [
    "cycles=1e5&view=fairness",
    "cycles=1e8&view=fairness",
    "nodes=10000&delay=5120&windows=65536x1024&draw=geometric&cycles=1e4&over=nodes",
    "windows=65536x15&delay=5120&view=timeline&cycles=100",
    "windows=1x101,3x898&view=timeline&cycles=100",
    "nodes=3&delay=5120&windows=32,64,128&view=timeline&cycles=100",
    "nodes=10000&delay=800&view=timeline&cycles=100",
  ];
  for (const link of links) {
    const page = await open(`#v=1&${link}`);
    const size = async () => (await (await import(new URL("worker.js", location.href).href)).default()).memory.buffer.byteLength;
    const sizes = await Promise.all(page.workers().map((worker) => worker.evaluate(size)));
    console.log(`  ${(Math.max(...sizes) / 1e6).toFixed(0).padStart(4)} MB  ${link}`);
    await page.close();
  }
}

function download() {
  const files = readdirSync("dist", { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const bytes = files.reduce((sum, file) => sum + gzipSync(readFileSync(join(file.parentPath, file.name))).length, 0);
  console.log(`\nAll of dist/, gzipped: ${(bytes / 1000).toFixed(0)} kB (target 600 kB)`);
}

for (const part of [responsiveness, againstNative, spread, memory, download]) {
  if (!process.argv[3] || process.argv[3] === part.name) await part();
}
await browser.close();
server.close();
