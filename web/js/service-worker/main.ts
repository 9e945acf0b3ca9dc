// Offline use. The page comes from the host whenever the host answers, so a new release shows at
// once. Each release's page names only files in that release's folder, so two never mix.

declare const self: ServiceWorkerGlobalScope;
/** This release's folder and the files in it, filled in by the build. */
declare const RELEASE: { folder: string; files: string[] };

/** How long the host has to answer before the stored page is shown. */
const HOST_TIMEOUT_MS = 3000;

const site = self.registration.scope;
// Sites under one origin share its caches.
const sitePrefix = `unfold ${site} `;
const cacheName = sitePrefix + RELEASE.folder;

async function storeRelease(): Promise<void> {
  const page = await fetchPage(`${site}index.html`);
  const html = await page.text();
  if (!html.includes(RELEASE.folder)) throw new Error("the host is between two releases");
  const cache = await caches.open(cacheName);
  await cache.addAll(RELEASE.files.map((file) => site + RELEASE.folder + file));
  // A fresh response, since one that was redirected may not answer a navigation.
  await cache.put(site, new Response(html, { headers: { "Content-Type": "text/html; charset=utf-8" } }));
  await self.skipWaiting();
}

/** The release before this one stays, since a tab that is still open may yet need its engines. */
async function dropOldReleases(): Promise<void> {
  const others = (await caches.keys()).filter((name) => name.startsWith(sitePrefix) && name !== cacheName);
  // Caches are listed from the oldest, and only one that was stored whole has its page.
  const pages = await Promise.all(others.map((cacheName) => caches.match(site, { cacheName })));
  const previous = others.findLast((_, index) => pages[index]);
  await Promise.all(others.filter((name) => name !== previous).map((name) => caches.delete(name)));
  await self.clients.claim();
}

function fetchPage(request: Request | string): Promise<Response> {
  return fetch(new Request(request, { cache: "no-cache" }));
}

async function newestPage(request: Request): Promise<Response> {
  const fetched = fetchPage(request);
  const stored = await caches.match(site, { cacheName });
  if (!stored) return fetched;
  return Promise.race([
    fetched.then((response) => (response.status < 400 ? response : stored)).catch(() => stored),
    new Promise<Response>((resolve) => setTimeout(resolve, HOST_TIMEOUT_MS, stored)),
  ]);
}

/** From the cache of whichever release it belongs to. */
async function storedAsset(request: Request): Promise<Response> {
  return (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(storeRelease()));
self.addEventListener("activate", (event) => event.waitUntil(dropOldReleases()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET") return;
  const address = request.url.replace(/[?#].*/, "");
  if (request.mode === "navigate" && (address === site || address === `${site}index.html`)) {
    event.respondWith(newestPage(request));
  } else if (address.startsWith(`${site}assets/`)) {
    event.respondWith(storedAsset(request));
  }
});

export {};
