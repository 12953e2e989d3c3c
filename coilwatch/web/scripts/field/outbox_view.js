// Shows, at the top of every page, what this phone has not sent yet and what the server said of what it sent later.

function entryName(entry) {
  return element("strong", {}, `${entry.asset}, ${entry.title.toLowerCase()}, ${shortTime(entry.made)}`);
}

function deleteButton(entry, label, question) {
  return plainButton(label, () => confirm(question) && dropEntry(entry.key));
}

function takeOverButton(entry) {
  return plainButton("Send in my name", async () => {
    await changeEntry(entry.key, (kept) => Object.assign(kept, { who: signIn.name, hindrance: undefined }));
    sendEverything();
  });
}

function unsentItem(entry) {
  const item = element("li", {}, entryName(entry));
  const say = (text) => item.append(element("p", {}, text));
  if (entry.state === "held") say("It was opened for a change, and is not sent until you save it.");
  if (entry.state === "refused") {
    const questions = entry.answer.questions ?? [];
    for (const line of questions.length ? questions.map((each) => each.text) : [entry.answer.detail]) say(line);
  }
  if (entry.hindrance === "author") say(`It is sent when ${entry.who} signs in on this phone.`);
  const actions = element("div");
  if (entry.hindrance === "author") actions.append(takeOverButton(entry));
  // A changed copy of an entry that did arrive would be saved as a second entry.
  if (entry.mayHaveArrived) say("No answer has come, so it may have arrived. It can be corrected once it is sent.");
  else {
    actions.append(plainButton(entry.state === "refused" ? "Open" : "Change", () => openKeptEntry(entry)));
  }
  actions.append(deleteButton(entry, "Delete", `Delete the unsent entry for ${entry.asset}? It cannot be brought back.`));
  item.append(actions);
  return item;
}

function openKeptEntry(entry) {
  const isThisPage = entry.address === location.pathname + location.search;
  location.assign(`${entry.address}#unsent=${entry.key}`);
  if (isThisPage) location.reload();
}

function signInLink(entries) {
  if (!entries.some((entry) => entry.hindrance === "sign-in")) return null;
  const address = `${url("/login")}?${new URLSearchParams({ next: location.pathname + location.search })}`;
  return element("p", {}, "Your sign-in has ended. ", element("a", { href: address }, "Sign in to send"), ".");
}

function unsentNotice(entries, wasOpen) {
  const needsAction = entries.some((entry) => entry.state !== "waiting" || entry.hindrance === "author");
  const them = entries.length === 1 ? "it" : "them";
  const details = element("details", {}, element("summary", {}, [...new Set(entries.map((each) => each.asset))].join(", ")));
  details.append(element("ul", {}, ...entries.map(unsentItem)));
  details.open = needsAction || wasOpen;
  return element(
    "div",
    { class: `notice unsent ${needsAction ? "alert" : "watch"}` },
    element("strong", {}, `${counted(entries.length, "entry", "entries")} not sent yet, and kept on this phone.`),
    element("p", {}, `No diagnosis has been made for ${them}. Report anything dangerous by phone or radio.`),
    signInLink(entries),
    details,
  );
}

/** Return the condition, the verdict and the instructions of an answer. */
function diagnosisOf({ condition, verdict, instructions }) {
  const badge = element("span", { class: `state ${condition}` }, condition[0].toUpperCase() + condition.slice(1));
  return [badge, ` ${verdict}`, ...instructions.map((text) => element("strong", { class: "instruction" }, text))];
}

function correctionLink(entry) {
  if (!entry.answer.entry || entry.who !== PAGE_USER) return null;
  const query = new URLSearchParams({ id: entry.asset, entry: entry.answer.entry });
  if (new URL(entry.address, location).searchParams.has("round")) query.set("round", entry.form);
  return element("p", {}, element("a", { href: `${url("/asset/entry")}?${query}` }, "Correct this entry"));
}

function receiptItem(entry) {
  const changes = entry.answer.changes.map((text) => element("p", { class: "small" }, text));
  return element("li", {}, entryName(entry), element("p", {}, ...diagnosisOf(entry.answer)), ...changes, correctionLink(entry));
}

function receiptNotice(entries) {
  const dismiss = () => entries.forEach((entry) => changeEntry(entry.key, (kept) => (kept.seen = true)));
  const isPressing = entries.some((entry) => entry.answer.instructions.length);
  return element(
    "div",
    { class: `notice sent ${isPressing ? "urgent" : "saved"}` },
    element("strong", {}, `${counted(entries.length, "entry", "entries")} sent and diagnosed.`),
    element("ul", {}, ...entries.map(receiptItem)),
    plainButton("OK", dismiss),
  );
}

function photoNotice(entries) {
  const count = entries.reduce((sum, entry) => sum + entry.photos.length, 0);
  const stuck = entries.filter((entry) => entry.photoProblem || entry.hindrance === "author");
  const stuckItem = (entry) =>
    element(
      "li",
      {},
      entryName(entry),
      element("p", {}, entry.photoProblem ?? `They are sent when ${entry.who} signs in on this phone.`),
      !entry.photoProblem && takeOverButton(entry),
      deleteButton(entry, "Delete the photos", `Delete the unsent photos of ${entry.asset}?`),
    );
  return element(
    "div",
    { class: "notice watch" },
    element("strong", {}, `${counted(count, "photo", "photos")} not sent yet.`),
    " Keep Coilwatch open where there is a connection.",
    signInLink(entries),
    element("ul", {}, ...stuck.map(stuckItem)),
  );
}

/** The entry whose form is on screen speaks for itself. */
let keyOnScreen = null;
let lastShown = "";

async function showOutbox() {
  const entries = (await keptEntries()).filter((entry) => entry.key !== keyOnScreen);
  const now = JSON.stringify(entries, (name, value) => (name === "content" ? null : value));
  if (now === lastShown) return;
  lastShown = now;
  const outbox = document.getElementById("outbox");
  const unsent = entries.filter((entry) => entry.state !== "sent");
  const receipts = entries.filter((entry) => entry.state === "sent" && !entry.seen);
  const withPhotos = entries.filter((entry) => entry.state === "sent" && entry.photos.length);
  const notices = [
    unsent.length && unsentNotice(unsent, outbox.querySelector("details")?.open),
    receipts.length && receiptNotice(receipts),
    withPhotos.length && photoNotice(withPhotos),
  ];
  outbox.replaceChildren(...notices.filter(Boolean));
  followOutbox(entries);
}

/** The diagnosis of an entry that is being corrected will no longer hold. */
async function dismissReceiptOf(number) {
  const corrected = (await keptEntries()).find((entry) => entry.answer?.entry === number);
  if (corrected) await changeEntry(corrected.key, (kept) => (kept.seen = true));
}

inBackground(async () => {
  tidyDrafts(await keptEntries());
  dispatchEvent(new Event("draftstidied"));
  // A diagnosis is shown here until the server's own page has shown it, or the user has dismissed it.
  const shownKey = document.querySelector(".saved[role=status]") && new URLSearchParams(location.search).get("saved");
  if (shownKey) await changeEntry(shownKey, (kept) => (kept.seen = true));
  if (location.pathname === url("/asset/entry")) await dismissReceiptOf(Number(new URLSearchParams(location.search).get("entry")));
  for (const name of ["outboxchange", "visibilitychange"]) document.addEventListener(name, () => inBackground(showOutbox));
  await showOutbox();
});
