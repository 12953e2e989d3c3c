// Keeps a round's rows true while its page is open, and leads on to the next unit that is still to do.

const SENT = "✓ sent";

const roundOnScreen = document.getElementById("round");
/** The round as the server last drew it. What this phone knows beside that is laid over a copy. */
let drawnRound = roundOnScreen?.cloneNode(true);
/** By the server's clock, as are the times of its answers. */
let drawnAt = Number((roundOnScreen ?? entryForm)?.dataset.drawnAt);
let unsentEntries = [];
/** The entries that were saved after the page was drawn, by key. They stay here when their receipts are dismissed. */
const sentSince = new Map();
let isRoundStale = false;

/** Return the units for which this phone has saved a form today. A kept page does not know of them. */
function savedToday(form) {
  const saved = JSON.parse(withLocalStorage((storage) => storage.getItem(storageName(`saved.${form}`))) ?? "{}");
  return saved.day === new Date().toDateString() ? saved.assets : [];
}

function setSavedToday(form, assets) {
  const saved = JSON.stringify({ day: new Date().toDateString(), assets: [...new Set(assets)] });
  withLocalStorage((storage) => storage.setItem(storageName(`saved.${form}`), saved));
}

/** Return the units whose form was entered on this phone since the page was drawn, with how that stands. */
function enteredUnits(form) {
  const isOfToday = (entry) => entry.form === form && isoDay(entry.made) === isoDay(Date.now());
  // A page that has just come from the server knows best what was saved.
  const saved = document.body.dataset.keptAt ? savedToday(form) : [];
  const sent = [...saved, ...[...sentSince.values()].filter(isOfToday).map((entry) => entry.asset)];
  const unsent = unsentEntries.filter((entry) => entry.form === form).map((entry) => entry.asset);
  return new Map([...sent.map((id) => [id, SENT]), ...unsent.map((id) => [id, "not sent"])]);
}

function markStops(round) {
  const { form } = round.querySelector("#next").dataset;
  const begun = ownDrafts().filter((draft) => draft.form === form);
  const marks = new Map([...begun.map((draft) => [draft.asset, "half filled"]), ...enteredUnits(form)]);
  const inOrder = [...sentSince.values()].sort((one, other) => one.answer.at - other.answer.at);
  for (const stop of round.querySelectorAll("#stops > li")) {
    const mark = marks.get(stop.dataset.asset);
    const isKnownToServer = mark === SENT && "done" in stop.dataset;
    if (mark && !isKnownToServer) stop.querySelector(".progress").replaceChildren(element("span", { class: mark === SENT ? "done" : "pending" }, mark));
    const latest = inOrder.findLast((entry) => entry.asset === stop.dataset.asset);
    if (latest) stop.querySelector(".standing").replaceChildren(...diagnosisOf(latest.answer));
  }
}

function leadOn(next) {
  const stillToDo = JSON.parse(next.dataset.stillToDo);
  if (!stillToDo.length) return;
  const entered = enteredUnits(next.dataset.form);
  const id = stillToDo.find((each) => !entered.has(each));
  const address = `${url("/asset/enter")}?${new URLSearchParams({ id, form: next.dataset.form, round: 1 })}`;
  next.replaceChildren(id ? element("a", { class: "button", href: address }, `Next: ${id}`) : "No unit is left to do.");
}

function showRound() {
  const round = drawnRound?.cloneNode(true);
  const next = (round ?? document).querySelector("#next");
  if (next) leadOn(next);
  if (!round) return;
  markStops(round);
  // Drawing it again would take the focus, or a link from under a finger.
  if (round.innerHTML !== roundOnScreen.innerHTML) roundOnScreen.replaceChildren(...round.childNodes);
}

/** Get the rows again, since an entry also changes the count, the jobs and the compartments' alarms. */
const refreshRound = oneAtATime(async () => {
  while (isRoundStale && navigator.onLine) {
    isRoundStale = false;
    const fresh = await fetchedRound().catch(() => null);
    if (!fresh) return (isRoundStale = true);
    [drawnRound, drawnAt] = [fresh, Number(fresh.dataset.drawnAt)];
    for (const [key, entry] of sentSince) if (!isNewerThanPage(entry)) sentSince.delete(key);
    delete document.body.dataset.keptAt;
    document.getElementById("kept-at")?.remove();
    showRound();
    inBackground(keepThisRound);
  }
});

async function fetchedRound() {
  const response = await fetch(location.href, { redirect: "manual", signal: AbortSignal.timeout?.(ENTRY_TIMEOUT_MS) });
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  // The jobs on it are those of whoever is signed in now.
  return page.getElementById("outbox").dataset.user === PAGE_USER ? page.getElementById("round") : null;
}

function isNewerThanPage(entry) {
  return entry.answer.at > drawnAt;
}

/** Bring the round into line with the outbox. */
function followOutbox(entries) {
  const wereUnsent = unsentEntries;
  unsentEntries = entries.filter((entry) => entry.state !== "sent");
  const news = entries.filter((entry) => entry.state === "sent" && isNewerThanPage(entry) && !sentSince.has(entry.key));
  for (const entry of news) sentSince.set(entry.key, entry);
  // One that has gone may have been sent by another tab.
  const hasGone = wereUnsent.some((entry) => !entries.some((each) => each.key === entry.key));
  showRound();
  if (roundOnScreen && (news.length || hasGone)) isRoundStale = true;
  inBackground(refreshRound);
}

if (roundOnScreen) {
  if (!document.body.dataset.keptAt) {
    // An entry that was withdrawn leaves its unit to be done again.
    const { form } = document.getElementById("next").dataset;
    const toDo = [...roundOnScreen.querySelectorAll("#stops > li:not([data-done])")].map((stop) => stop.dataset.asset);
    setSavedToday(form, savedToday(form).filter((id) => !toDo.includes(id)));
  }
  addEventListener("online", () => inBackground(refreshRound));
  addEventListener("pageshow", (event) => {
    isRoundStale ||= event.persisted;
    showRound();
    inBackground(refreshRound);
  });
  setInterval(() => inBackground(refreshRound), RETRY_MS);
}
