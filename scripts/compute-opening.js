// Computes the opening example with the site's own workers, and stores it among the assets. The page can then draw it
// before any worker has loaded.
// usage: node scripts/compute-opening.js SITE
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Worker as Thread, isMainThread, parentPort, workerData } from "node:worker_threads";

/** How long the coordinator must say nothing to count as stuck. */
const PATIENCE_MS = 120_000;

/** As much of a browser's worker as the site uses. */
class Worker extends EventTarget {
  /** @type {((event: MessageEvent) => void) | null} */
  onmessage = null;

  /**
   * @param {URL} script
   * @param {{ name: string }} options
   */
  constructor(script, { name }) {
    super();
    this.thread = new Thread(new URL(import.meta.url), { workerData: { script: script.href, name } });
    this.thread.on("message", (data) => this.dispatchEvent(new MessageEvent("message", { data })));
    this.addEventListener("message", (event) => this.onmessage?.(/** @type {MessageEvent} */ (event)));
  }

  /** @param {unknown} data */
  postMessage(data) {
    this.thread.postMessage(data);
  }

  terminate() {
    this.thread.terminate();
  }
}

/** Gives this thread the globals of a browser's worker, and runs the worker's script. */
async function runWorker() {
  const fetch = async (/** @type {URL} */ file) => new Response(readFileSync(file), { headers: { "Content-Type": "application/wasm" } });
  const postMessage = (/** @type {unknown} */ data) => parentPort?.postMessage(data);
  Object.assign(globalThis, { self: globalThis, name: workerData.name, Worker, fetch, postMessage });
  Object.defineProperty(globalThis, "navigator", { value: { hardwareConcurrency: 1 } });
  await import(workerData.script);
  parentPort?.on("message", (data) => self.onmessage?.(new MessageEvent("message", { data })));
}

/** @param {string} site */
async function storeOpening(site) {
  const coordinator = new Worker(pathToFileURL(join(site, "assets/start-worker.js")), { name: "coordinator" });
  // The coordinator answers this message, once it has finished, with all that the page draws for the opening example.
  coordinator.postMessage(null);
  const update = await new Promise((resolve, reject) => {
    coordinator.onmessage = ({ data }) => resolve(data);
    setTimeout(() => reject(new Error("the coordinator did not finish")), PATIENCE_MS).unref();
  });
  coordinator.terminate();
  writeFileSync(join(site, "assets/opening.bin"), update);
}

await (isMainThread ? storeOpening(process.argv[2]) : runWorker());
