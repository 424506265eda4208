// Runs the WebAssembly module that this worker is named after.
import { startEarly } from "./workers.js";

// More would only slow the coordinator's own start.
const MOST_EARLY_WORKERS = 2;

// Messages that come while the module loads are kept for it.
/** @type {MessageEvent[]} */
const waiting = [];
self.onmessage = (event) => waiting.push(event);

if (self.name === "coordinator") {
  for (let count = 0; count < Math.min(navigator.hardwareConcurrency, MOST_EARLY_WORKERS); count++) startEarly("worker");
}

import(`./${self.name}.js`)
  .then((module) => module.default())
  .then(() => waiting.forEach((event) => self.onmessage?.(event)))
  .catch((error) =>
    // Only an error that is thrown outside a promise reaches whatever started this worker.
    setTimeout(() => {
      throw error;
    }),
  );
