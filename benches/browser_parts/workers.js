// The workers' speed and memory.
import { execFileSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { blankPage, edit, finished, open, referenceLink, server } from "./pages.js";

/** @param {string} native the command line's program */
export async function againstNative(native) {
  console.log("\nTime in Chromium as a multiple of native time (target 1.4x for the simulators, 2x for the analyses)");
  // Each edit must make a new run: an analysis serves every payload, so those get a new delay.
  const payloads = { key: "payload", texts: ["1000", "1001", "1002"] };
  const delays = { key: "delay", texts: ["401", "402", "403"] };
  const cases = [
    { name: "cycle simulator, n = 2", link: "#v=1&model=simulation&cycles=6e7", ...payloads },
    { name: "cycle simulator, n = 10", link: "#v=1&model=simulation&nodes=10&cycles=2e7", ...payloads },
    { name: 'event simulator, "sector, up"', link: `${referenceLink("sector, up")}&cycles=1e6`, ...payloads },
    { name: "renewal, n = 20, m = 20", link: "#v=1&model=renewal&nodes=20&cycles=100", ...delays },
    { name: "exact, 100 stages, m = 20", link: "#v=1&model=exact&attempts=100&cycles=100", ...delays },
  ];
  for (const { name, link, key, texts } of cases) {
    // The timeline asks for next to nothing beyond the scenario's own figures.
    const page = await open(`${link}&view=timeline`);
    const [inPage, natively] = /** @type {[number[], number[]]} */ ([[], []]);
    for (const text of texts) {
      inPage.push((await edit(page, key, text)).all);
      const start = performance.now();
      execFileSync(native, ["solve", `${link}&${key}=${text}&frame=1`], { stdio: "ignore" });
      natively.push(performance.now() - start);
    }
    console.log(`  ${name}: ${(Math.min(...inPage) / Math.min(...natively)).toFixed(2)}x`);
    await page.close();
  }
}

export async function spread() {
  const times = [];
  for (const cores of [1, availableParallelism()]) {
    const page = await blankPage();
    // The coordinator starts as many workers as it is told that there are cores.
    await page.route("**/start-worker.js", async (route) => {
      const script = await (await route.fetch()).text();
      await route.fulfill({ contentType: "text/javascript", body: `Object.defineProperty(navigator, "hardwareConcurrency", { value: ${cores} });${script}` });
    });
    await page.goto(`${server.address}#v=1&cycles=5e6`);
    await finished(page);
    times.push((await edit(page, "payload", "1000")).all);
    await page.close();
  }
  console.log(`\nA sweep on ${availableParallelism()} workers against one: ${(times[0] / times[1]).toFixed(2)}x as fast`);
}

export async function memory() {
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
    const size = async () => (await (await import(new URL(`${self.name}.js`, location.href).href)).default()).memory.buffer.byteLength;
    const sizes = await Promise.all(page.workers().map((worker) => worker.evaluate(size)));
    console.log(`  ${(Math.max(...sizes) / 1e6).toFixed(0).padStart(4)} MB  ${link}`);
    await page.close();
  }
}
