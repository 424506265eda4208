// Starts the page, or says in one sentence why it cannot start.
import init from "./page.js";

/** @param {string} sentence */
function explain(sentence) {
  const placeholder = document.querySelector("#app .placeholder");
  if (placeholder) placeholder.textContent = sentence;
}

if (typeof WebAssembly === "undefined") {
  explain("Slotwise needs WebAssembly, which this browser lacks or has switched off.");
} else {
  init().then(
    // Without a service worker the page still runs; it just needs the network next time.
    () => navigator.serviceWorker?.register("offline.js").catch(() => {}),
    () => explain("Slotwise could not load its WebAssembly. Check the connection and reload, or try a newer browser."),
  );
}
