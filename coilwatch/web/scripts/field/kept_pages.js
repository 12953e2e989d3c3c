// Fetches a round's forms while there is a connection, for the service worker to show when there is none.

const FRESH_FOR_MS = 10 * 60 * 1000;

/** Keep a page, unless the copy is fresh. Return true if the phone then has one. */
async function keepPage(pages, address, freshForMs = FRESH_FOR_MS) {
  const copy = await pages.match(address, { ignoreVary: true });
  if (copy && Date.now() - Date.parse(copy.headers.get("date")) < freshForMs) return true;
  if (!navigator.onLine || document.body.dataset.keptAt) return Boolean(copy);
  try {
    const response = await fetch(address, { redirect: "manual", signal: backgroundTraffic.signal });
    if (response.ok) await pages.put(address, response);
    return response.ok || Boolean(copy);
  } catch {
    return Boolean(copy);
  }
}

/** Keep the round that is on screen as it now stands. */
async function keepThisRound() {
  if (!("serviceWorker" in navigator)) return;
  await keepPage(await caches.open(storageName("pages")), document.getElementById("stops").dataset.address, 0);
}

async function keepRound(pages, stops) {
  const status = document.getElementById("kept-forms");
  const links = [...stops.querySelectorAll("a.stop")];
  let kept = 0;
  await keepThisRound();
  for (const link of links) {
    status.textContent = `Keeping the forms on this phone: ${kept} of ${links.length}…`;
    if (await keepPage(pages, link.href)) kept += 1;
  }
  await navigator.serviceWorker.ready;
  status.textContent = kept === links.length ? "The forms work without a connection." : `Only ${kept} of ${links.length} forms are kept on this phone.`;
  await keepPage(pages, url("/offline"));
  await keepPage(pages, url("/round"));
  for (const stop of stops.children) {
    for (const path of ["/asset/event", "/asset/note"]) {
      await keepPage(pages, `${url(path)}?${new URLSearchParams({ id: stop.dataset.asset })}`, 24 * 60 * 60 * 1000);
    }
  }
}

async function listKeptRounds(pages, list) {
  for (const request of await pages.keys()) {
    const { pathname, searchParams } = new URL(request.url);
    if (pathname !== url("/round") || !searchParams.has("site")) continue;
    const name = element("strong", {}, searchParams.get("site") || "No site given");
    list.append(element("li", {}, element("a", { class: "stop", href: request.url }, name, ` ${searchParams.get("form").replaceAll("_", " ")}`)));
  }
}

async function keepPages() {
  const stops = document.getElementById("stops");
  if (!("serviceWorker" in navigator)) {
    const status = document.getElementById("kept-forms");
    if (status) status.textContent = "Without HTTPS, each form needs a connection to open. What you save is still kept.";
    return;
  }
  // A kept page bears the name of its user, and an entry made on it would go under that name.
  if (localStorage.getItem(storageName("user")) !== PAGE_USER) await caches.delete(storageName("pages"));
  localStorage.setItem(storageName("user"), PAGE_USER);
  const pages = await caches.open(storageName("pages"));
  if ((stops || entryForm) && !document.body.dataset.keptAt) {
    inBackground(() => navigator.serviceWorker.register(url("/service-worker.js")));
  }
  if (stops) await keepRound(pages, stops);
  const list = document.getElementById("kept-rounds");
  if (list) await listKeptRounds(pages, list);
}

/** Outside a round, saving leads to the asset's page. Its script is fetched while the form is filled in, and not after. */
async function fetchDeskScript() {
  const address = entryForm?.dataset.deskScript;
  if (!address || !navigator.onLine || new URLSearchParams(location.search).has("round")) return;
  await (await fetch(address, { signal: backgroundTraffic.signal, priority: "low" })).blob();
}

if (document.body.dataset.keptAt && !document.getElementById("kept-rounds")) {
  const when = shortTime(document.body.dataset.keptAt);
  document.getElementById("outbox").after(element("p", { id: "kept-at", class: "muted small" }, `No connection. This page is as it stood on ${when}.`));
}
inBackground(keepPages);
inBackground(fetchDeskScript);
