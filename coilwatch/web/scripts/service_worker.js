// Shows the kept copy of a round or a form when the server does not answer. The server puts STATIC_FILES above this.

const APP_ROOT = new URL(self.registration.scope).pathname;
const url = (path) => APP_ROOT + path.slice(1);
// As `storageName` in the pages' script gives them.
const [PAGES, STATIC] = ["pages", "static"].map((name) => (APP_ROOT === "/" ? name : `${name} ${APP_ROOT}`));
const KEPT_PATHS = ["/round", "/asset/enter", "/asset/note", "/asset/event"].map(url);
const PATIENCE_MS = 4000;

self.addEventListener("install", (event) => {
  event.waitUntil(keepStaticFiles().then(() => self.skipWaiting()));
});
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const address = new URL(request.url);
  if (request.method !== "GET") {
    // Unsent entries stay, but the fleet's pages leave the phone with their user.
    if (address.pathname === url("/logout")) event.waitUntil(caches.delete(PAGES));
  } else if (request.mode === "navigate") event.respondWith(page(event, address));
  else if (["/style.css", "/app.js"].map(url).includes(address.pathname)) event.respondWith(staticFile(request));
});

async function keepStaticFiles() {
  const files = await caches.open(STATIC);
  await files.addAll(STATIC_FILES);
  for (const request of await files.keys()) {
    if (!STATIC_FILES.some((address) => request.url.endsWith(address))) await files.delete(request);
  }
}

async function staticFile(request) {
  const options = { cacheName: STATIC, ignoreVary: true };
  const kept = await caches.match(request, options);
  if (kept) return kept;
  // A kept page may ask for an earlier version.
  return fetch(request).catch(() => caches.match(request, { ...options, ignoreSearch: true }));
}

async function page(event, address) {
  const isKept = KEPT_PATHS.includes(address.pathname);
  const live = fetch(event.request).then((response) => {
    if (isKept && response.ok && !address.searchParams.has("saved")) {
      const copy = response.clone();
      event.waitUntil(caches.open(PAGES).then((pages) => pages.put(address.href, copy)));
    }
    return response;
  });
  const failed = live.catch(() => null);
  const copy = isKept && (await keptCopy(address));
  if (!copy) return (await failed) ?? (await keptCopy(new URL(url("/offline"), address))) ?? Response.error();
  const answer = await Promise.race([failed, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
  return answer && answer.status < 500 ? answer : copy;
}

/** Return the kept page, marked with the time at which it was drawn. */
async function keptCopy(address) {
  const plain = new URL(address);
  plain.searchParams.delete("saved");
  plain.searchParams.delete("after");
  const pages = await caches.open(PAGES);
  const wanted = canonical(plain);
  const request = (await pages.keys()).findLast((each) => canonical(new URL(each.url)) === wanted);
  if (!request) return null;
  const kept = await pages.match(request, { ignoreVary: true });
  const html = (await kept.text()).replace("<body", `<body data-kept-at="${kept.headers.get("date")}"`);
  const names = ["content-type", "content-security-policy", "referrer-policy"];
  return new Response(html, { headers: names.map((name) => [name, kept.headers.get(name)]) });
}

/** The server and the browser spell some characters of a query differently. */
function canonical(address) {
  address.searchParams.sort();
  return `${address.pathname}?${address.searchParams}`;
}
