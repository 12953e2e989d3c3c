// Keeps each entry on the phone until the server has answered for it.
//
// An entry is stored before it is sent, and is always sent with the same key. The server saves a key once, so an entry
// whose answer was lost can safely be sent again. Its state is one of:
//   waiting   to be sent; `hindrance` says why the last try failed
//   held      opened for a change, and not sent until it is saved again
//   refused   the server has not saved it; `answer` has its problems or questions
//   sent      saved; `answer` has the diagnosis, and `photos` those that are still to be sent

const RETRY_MS = 15000;
const ENTRY_TIMEOUT_MS = 30000;
const PHOTO_TIMEOUT_MS = 180000;

let signIn = { name: PAGE_USER, csrf: document.querySelector("input[name=csrf]")?.value ?? "" };
/** Stops photos and downloads, which would take the whole of a slow connection from an entry. */
let backgroundTraffic = new AbortController();
const keysInFlight = new Set();
const inOutboxStore = browserStore("coilwatch", "outbox");

async function inOutbox(mode, makeRequest) {
  const result = await inOutboxStore(mode, makeRequest);
  if (mode === "readwrite") document.dispatchEvent(new Event("outboxchange"));
  return result;
}

const keepEntry = (entry) => inOutbox("readwrite", (store) => store.put(entry));
const dropEntry = (key) => inOutbox("readwrite", (store) => store.delete(key));

async function keptEntries() {
  const entries = await inOutbox("readonly", (store) => store.getAll());
  return entries.sort((one, other) => one.made - other.made);
}

/** Change an entry in one step, since another tab may be at work too. Return it, or undefined if it is gone. */
function changeEntry(key, change) {
  return inOutbox("readwrite", (store) => {
    const request = store.get(key);
    request.onsuccess = () => {
      const entry = request.result;
      if (!entry) return;
      change(entry);
      if (entry.state === "sent" && entry.seen && !entry.photos.length) store.delete(key);
      else store.put(entry);
    };
    return request;
  });
}

/** Return the server's status and JSON. The status is 0 if there was no answer, or one from something in between. */
async function ask(address, options, timeoutMs, stop) {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), timeoutMs);
  stop?.addEventListener("abort", () => controller.abort());
  try {
    const headers = { Accept: "application/json" };
    const response = await fetch(address, { ...options, headers, redirect: "manual", signal: controller.signal });
    if (response.type === "opaqueredirect") return { status: 401 };
    if (response.status === 413) return { status: 413, body: { detail: "It is too large for the server." } };
    return { status: response.status, body: await response.json() };
  } catch {
    return { status: 0 };
  } finally {
    clearTimeout(timer);
  }
}

/** Post a form under its author's sign-in. Return `saved` or `refused` with the server's answer, or a `hindrance`. */
async function postAs(author, address, makeForm, timeoutMs, stop) {
  const post = () => {
    const body = makeForm();
    body.set("csrf", signIn.csrf);
    return ask(address, { method: "POST", body }, timeoutMs, stop);
  };
  let answer = signIn.name === author ? await post() : { status: 403 };
  if (answer.status === 403) {
    // The page may be from an earlier sign-in.
    answer = await ask(url("/session"), {}, ENTRY_TIMEOUT_MS, stop);
    if (answer.status === 200 && answer.body.name) {
      signIn = answer.body;
      if (signIn.name !== author) return { hindrance: "author" };
      answer = await post();
    }
  }
  if (answer.status === 200 && "saved" in answer.body) return { saved: answer.body };
  if (answer.status === 401 || answer.status === 403) return { hindrance: "sign-in" };
  if ([404, 413, 422].includes(answer.status)) return { refused: answer.body };
  return { hindrance: "connection" };
}

function formOf(entry) {
  const form = new URLSearchParams(entry.fields);
  form.set("key", entry.key);
  form.set("waited_s", Math.max(0, Math.round((Date.now() - entry.made) / 1000)));
  if (entry.hasPhotos) form.set("photos_follow", "yes");
  return form;
}

/** Try once to send an entry, without its photos. Return it as it then stands. */
async function sendEntry(key) {
  keysInFlight.add(key);
  try {
    let mayHaveArrived;
    const entry = await changeEntry(key, (kept) => {
      mayHaveArrived = kept.mayHaveArrived;
      if (!navigator.onLine) kept.hindrance = "connection";
      else if (kept.state === "waiting") kept.mayHaveArrived = true;
    });
    if (entry?.state !== "waiting" || !navigator.onLine) return entry;
    const outcome = await postAs(entry.who, entry.address, () => formOf(entry), ENTRY_TIMEOUT_MS);
    const isOfToday = isoDay(entry.made) === isoDay(Date.now());
    if (outcome.saved && entry.form && isOfToday) setSavedToday(entry.form, [...savedToday(entry.form), entry.asset]);
    return await changeEntry(key, (kept) => {
      if (kept.state !== "waiting") return;
      kept.hindrance = outcome.hindrance;
      if (outcome.saved) Object.assign(kept, { state: "sent", answer: outcome.saved });
      else if (outcome.refused) Object.assign(kept, { state: "refused", answer: outcome.refused, mayHaveArrived: false });
      else if (outcome.hindrance !== "connection") kept.mayHaveArrived = mayHaveArrived;
    });
  } finally {
    keysInFlight.delete(key);
  }
}

/** Send the photos of a saved entry one by one, so that a broken connection costs only one of them. */
async function sendPhotos(entry) {
  const address = `${url("/asset/photos")}?${new URLSearchParams({ id: entry.asset, entry: entry.answer.entry })}`;
  for (const photo of entry.photos) {
    const makeForm = () => {
      const form = new FormData();
      form.set("photos", new Blob([photo.content]), photo.name);
      return form;
    };
    const outcome = await postAs(entry.who, address, makeForm, PHOTO_TIMEOUT_MS, backgroundTraffic.signal);
    await changeEntry(entry.key, (kept) => {
      kept.hindrance = outcome.hindrance;
      kept.photoProblem = outcome.refused?.detail;
      if (outcome.saved) kept.photos = kept.photos.filter((each) => each.number !== photo.number);
    });
    if (!outcome.saved) return;
  }
}

/** Return a function that starts `work` unless it is running already. */
function oneAtATime(work) {
  let running = false;
  return async () => {
    if (running) return;
    running = true;
    try {
      await work();
    } finally {
      running = false;
    }
  };
}

const sendWaitingEntries = oneAtATime(async () => {
  for (const entry of await keptEntries()) {
    if (entry.state === "waiting" && !keysInFlight.has(entry.key)) await sendEntry(entry.key);
  }
});

const sendWaitingPhotos = oneAtATime(async () => {
  for (const entry of await keptEntries()) {
    if (entry.state === "sent" && !entry.photoProblem && navigator.onLine) await sendPhotos(entry);
  }
});

function sendEverything() {
  inBackground(async () => {
    await sendWaitingEntries();
    if (!keysInFlight.size) await sendWaitingPhotos();
  });
}

addEventListener("online", sendEverything);
document.addEventListener("visibilitychange", () => document.hidden || sendEverything());
setInterval(sendEverything, RETRY_MS);
sendEverything();
