// Starts the page, or says in one sentence why it cannot start.
import init from "./page.js";

// More would only slow the page's own start.
const MOST_EARLY_WORKERS = 2;

const newWorker = () => new Worker(new URL("start-worker.js", import.meta.url), { type: "module" });

/** Starts a worker now. The function returned hands it over, and then repeats what it has said so far. */
function startEarly() {
  const worker = newWorker();
  /** @type {Event[]} */
  const events = [];
  worker.onmessage = ({ data }) => events.push(new MessageEvent("message", { data }));
  worker.onerror = (error) => {
    error.preventDefault();
    events.push(new Event("error"));
  };
  return () => {
    queueMicrotask(() => events.forEach((event) => worker.dispatchEvent(event)));
    return worker;
  };
}

/** Gives the page its `startWorker`. The first workers load beside the page, and not after it. */
function provideWorkers() {
  /** @type {(() => Worker)[]} */
  const early = [];
  Object.assign(globalThis, { startWorker: () => (early.shift() ?? newWorker)() });
  try {
    while (early.length < Math.min(navigator.hardwareConcurrency, MOST_EARLY_WORKERS)) early.push(startEarly());
  } catch {
    // The page tries again, and says so if it cannot.
  }
}

/** @param {string} sentence */
function explain(sentence) {
  const placeholder = document.querySelector("#app .placeholder");
  if (placeholder) placeholder.textContent = sentence;
}

if (typeof WebAssembly === "undefined") {
  explain("Slotwise needs WebAssembly, which this browser lacks or has switched off.");
} else {
  provideWorkers();
  init().then(
    // Without a service worker the page still runs; it just needs the network next time.
    () => navigator.serviceWorker?.register("offline.js").catch(() => {}),
    () => explain("Slotwise could not load its WebAssembly. Check the connection and reload, or try a newer browser."),
  );
}
