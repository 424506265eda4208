// Starts the page, or says in one sentence why it cannot start.
import init from "./page.js";
import { startEarly } from "./workers.js";

// The service worker downloads every file of the site, which should not compete with the first figures.
const REGISTER_AFTER_MS = 500;

/** @param {string} sentence */
function explain(sentence) {
  const placeholder = document.querySelector("#app .placeholder");
  if (placeholder) placeholder.textContent = sentence;
}

/** The opening example as the build computed it. There are no bytes if the build could not. */
function storedOpening() {
  const letters = atob(document.getElementById("opening")?.textContent ?? "");
  const bytes = new Uint8Array(letters.length);
  for (let index = 0; index < letters.length; index++) bytes[index] = letters.charCodeAt(index);
  return bytes;
}

if (typeof WebAssembly === "undefined") {
  explain("Slotwise needs WebAssembly, which this browser lacks or has switched off.");
} else {
  Object.assign(globalThis, { storedOpening });
  // A link is worked on while the page itself is loading. With none, the page has the stored example to draw first.
  const address = location.hash || location.search;
  if (address) startEarly("coordinator")?.postMessage(address);
  init().then(
    // Without a service worker the page still runs; it just needs the network next time.
    () => setTimeout(() => navigator.serviceWorker?.register("offline.js").catch(() => {}), REGISTER_AFTER_MS),
    () => explain("Slotwise could not load its WebAssembly. Check the connection and reload, or try a newer browser."),
  );
}
