// The service worker. Every file but index.html lies in a folder named for its build, so a page can only ever load
// the files of its own build, whether they come from the network or from here.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const ASSETS = "@ASSETS@";
const FILES = "@FILES@".split(" ").map((file) => `${ASSETS}/${file}`);
// Other sites may share this origin's caches.
const CACHE_PREFIX = `slotwise ${worker.registration.scope} `;
const CACHE = CACHE_PREFIX + ASSETS;
const PATIENCE_MS = 4000;

async function keepThisBuild() {
  const page = await fetch("./", { cache: "reload" });
  if (!(await page.clone().text()).includes(ASSETS)) throw new Error("the page is of another build");
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES);
  await cache.put("./", page);
}

// Runs once no open tab uses an older build, whose files can then go.
async function takeOver() {
  const names = await caches.keys();
  await Promise.all(names.filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * The newest page if the network gives it promptly, and otherwise this build's.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function newestPage(request) {
  const fresh = fetch(request.url, { cache: "no-cache", signal: AbortSignal.timeout(PATIENCE_MS) });
  // A response can also stall after its headers, so it counts only once all of it is in.
  const whole = fresh.then(async (response) => (response.ok && !response.redirected ? new Response(await response.blob(), response) : undefined));
  return (await whole.catch(() => undefined)) ?? (await caches.match("./", { cacheName: CACHE })) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(keepThisBuild()));
worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));
worker.addEventListener("fetch", (event) => {
  const path = event.request.url.slice(worker.registration.scope.length).split(/[?#]/)[0] ?? "";
  if (event.request.mode === "navigate" && (path === "" || path === "index.html")) {
    event.respondWith(newestPage(event.request));
  } else if (path.startsWith("assets-")) {
    event.respondWith(caches.match(event.request).then((kept) => kept ?? fetch(event.request)));
  }
});
