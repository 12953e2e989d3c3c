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

function receiptItem(entry) {
  const { condition, verdict, instructions, changes } = entry.answer;
  return element(
    "li",
    {},
    entryName(entry),
    element("p", {}, element("span", { class: `badge ${condition}` }, condition[0].toUpperCase() + condition.slice(1)), ` ${verdict}.`),
    ...instructions.map((text) => element("p", {}, element("strong", { class: "overdue" }, text))),
    ...changes.map((text) => element("p", { class: "small" }, text)),
  );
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

/** Mark the units of a round that were entered since the page was drawn, and lead on to one that was not. */
function markRound(entries) {
  const next = document.getElementById("next");
  if (!next) return;
  const entered = new Map(entries.filter((each) => each.form === next.dataset.form).map((each) => [each.asset, each]));
  for (const stop of document.querySelectorAll("#stops li")) {
    const entry = entered.get(stop.dataset.asset);
    const [grade, words] = entry?.state === "sent" ? ["normal", "✓ sent"] : ["abnormal", "not sent"];
    if (entry) stop.querySelector(".progress").replaceChildren(element("span", { class: `grade ${grade}` }, words));
  }
  const stillToDo = JSON.parse(next.dataset.stillToDo);
  if (!stillToDo.length) return;
  // A page that has just come from the server knows best what was saved.
  const savedSince = document.body.dataset.keptAt ? savedToday(next.dataset.form) : [];
  const id = stillToDo.find((each) => !entered.has(each) && !savedSince.includes(each));
  const address = `${url("/asset/enter")}?${new URLSearchParams({ id, form: next.dataset.form, round: 1 })}`;
  next.replaceChildren(id ? element("a", { class: "button", href: address }, `Next: ${id}`) : "No unit is left to do.");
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
  markRound(entries);
}

inBackground(async () => {
  // A diagnosis is shown here until the server's own page has shown it, or the user has dismissed it.
  const shownKey = document.querySelector(".saved[role=status]") && new URLSearchParams(location.search).get("saved");
  if (shownKey) await changeEntry(shownKey, (kept) => (kept.seen = true));
  for (const name of ["outboxchange", "visibilitychange"]) document.addEventListener(name, () => inBackground(showOutbox));
  await showOutbox();
});
