// Starts workers, for the page and for the coordinator.

/** @param {string} module the WebAssembly module that it runs */
const newWorker = (module) => new Worker(new URL("start-worker.js", import.meta.url), { type: "module", name: module });

/** @type {{ module: string, worker: Worker, events: Event[] }[]} */
const early = [];

/**
 * Starts a worker before the Rust code asks for it, so that the two load side by side.
 * @param {string} module
 */
export function startEarly(module) {
  try {
    const worker = newWorker(module);
    /** @type {Event[]} */
    const events = [];
    worker.onmessage = ({ data }) => events.push(new MessageEvent("message", { data }));
    worker.onerror = (error) => {
      error.preventDefault();
      events.push(new Event("error"));
    };
    early.push({ module, worker, events });
    return worker;
  } catch {
    // The Rust code tries again, and says so if it cannot.
    return undefined;
  }
}

/**
 * The Rust code calls this. A worker that was started early repeats what it has said so far.
 * @param {string} module
 */
function startWorker(module) {
  const index = early.findIndex((started) => started.module === module);
  if (index < 0) return newWorker(module);
  const [{ worker, events }] = early.splice(index, 1);
  queueMicrotask(() => events.forEach((event) => worker.dispatchEvent(event)));
  return worker;
}

Object.assign(globalThis, { startWorker });
