// Saves an entry form through the outbox, so that nothing typed depends on the connection.

const PATIENCE_MS = 2500;

/** Return a question for each plain number that is far from the last. The server asks about all that this misses. */
function farValues() {
  const questions = [];
  for (const input of entryForm.querySelectorAll("input[data-low]")) {
    const position = positionOf(input);
    const text = input.value.trim();
    if (!/^(-|< ?)?\d*[.,]?\d+$/.test(text) || position?.value !== position?.defaultValue) continue;
    const { low, high, title, unit, last } = input.dataset;
    const number = text.startsWith("<") ? 0 : Number(text.replace(",", "."));
    if (number < Number(low) || number > Number(high)) {
      const asked = `Is this right? ${title} is ${`${text} ${unit}`.trim()}, and was ${last}.`;
      questions.push({ name: input.name, value: input.value, text: asked });
    }
  }
  return questions;
}

function isConfirmed(question) {
  return entryForm.elements[`sure.${question.name}`]?.value === question.value;
}

function showField(field) {
  field.closest("details")?.setAttribute("open", "");
  field.scrollIntoView({ block: "center" });
  field.focus();
}

function questionLine(question) {
  const field = entryForm.elements[question.name];
  field.setAttribute("aria-invalid", "true");
  const line = element("p", {}, `${question.text} `, element("a", { href: "#" }, "Change it"));
  line.lastChild.addEventListener("click", (event) => {
    event.preventDefault();
    showField(field);
  });
  return line;
}

/** Show why the entry is not saved, in the same way as the server's own page does. */
function showRefusal({ detail = "", errors = {}, questions = [] }) {
  for (const old of entryForm.querySelectorAll(".remarks, .draft, small.error")) old.remove();
  for (const field of entryForm.querySelectorAll("[aria-invalid]")) field.removeAttribute("aria-invalid");
  const tone = questions.length ? "watch" : "alert";
  const notice = element("div", { class: `notice remarks ${tone}`, role: "alert" }, element("strong", {}, "Not saved yet."));
  if (questions.length) {
    const yes = element("button", {}, "Yes, it is right: save");
    yes.addEventListener("click", () => questions.forEach((each) => setHidden(`sure.${each.name}`, each.value)));
    notice.append(...questions.map(questionLine), element("p", {}, yes));
  } else notice.append(element("pre", {}, detail.charAt(0).toUpperCase() + detail.slice(1)));
  // After the form's first button, which the Enter key presses: that must not say yes.
  entryForm.elements.key.after(notice);
  for (const [name, text] of Object.entries(errors)) markField(entryForm.elements[name], text);
  const [first] = Object.keys(errors);
  if (first) showField(entryForm.elements[first]);
  else {
    document.activeElement.blur();
    notice.scrollIntoView({ block: "center" });
  }
}

async function entryOfForm() {
  // A problem that was shown before Save was pressed has been seen, but one that comes now has not.
  const photoProblem = await photosInWork;
  if (photoProblem) throw new Error(photoProblem);
  const fields = filledFields();
  if (!hasContent(fields)) throw new Error("Give at least one result, a note or a photo.");
  const photos = chosenPhotos.map((photo, number) => ({ ...photo, number }));
  return {
    key: entryKey,
    made: reopened?.made ?? Date.now(),
    who: PAGE_USER,
    asset: entryForm.dataset.asset,
    title: entryForm.dataset.title,
    form: entryForm.dataset.form,
    address: location.pathname + location.search,
    fields: [...fields.filter(([name]) => name !== "confirm"), ["confirm", "yes"]],
    photos,
    hasPhotos: photos.length > 0,
    state: "waiting",
  };
}

/** Put the form away, and lead on to the next unit. The outbox above says how the entry stands. */
function showAsKept() {
  if (entryForm.hidden) return;
  const next = element("p", { id: "next", "data-form": entryForm.dataset.form ?? "" });
  next.dataset.stillToDo = entryForm.dataset.stillToDo;
  const back = document.getElementById("back");
  if (new URLSearchParams(location.search).has("round")) {
    entryForm.after(element("div", { id: "onwards" }, next, element("p", { class: "pages" }, element("a", { href: back.href }, "Back to the round"))));
  }
  entryForm.hidden = true;
  keyOnScreen = null;
  inBackground(showOutbox);
  scrollTo(0, 0);
  navigator.storage?.persist?.();
}

function showAnswer(entry) {
  entryForm.hidden = true;
  entryForm.before(element("div", { class: "notice sent saved" }, "Saved.", element("ul", { class: "bare" }, receiptItem(entry))));
  scrollTo(0, 0);
}

async function save(entry) {
  keyOnScreen = entry.key;
  keysInFlight.add(entry.key);
  try {
    await keepEntry(entry);
  } catch {
    keysInFlight.delete(entry.key);
    if (!navigator.onLine) throw new Error("This browser cannot keep entries. Stay on this page, and save when you have a connection.");
    setHidden("key", entry.key);
    setHidden("confirm", "yes");
    returnPhotosToField();
    handOverDraft();
    entryForm.submit();
    return;
  }
  handOverDraft();
  backgroundTraffic.abort();
  backgroundTraffic = new AbortController();
  const impatience = setTimeout(showAsKept, PATIENCE_MS);
  // The entry is kept, so a failure here must not hand it back to be saved again.
  const outcome = await sendEntry(entry.key).catch(() => null);
  clearTimeout(impatience);
  if (outcome?.state === "sent" && outcome.answer.address) {
    // On a slow connection the next page takes seconds, and the answer is here already.
    setTimeout(() => showAnswer(outcome), 200);
    history.replaceState(null, "", entry.address);
    location.assign(outcome.answer.address);
  } else if (outcome?.state === "refused") {
    keyOnScreen = entry.key;
    // One that had been waiting stays kept, in case the page is closed now.
    if (!reopened) await dropEntry(entry.key);
    handBack(outcome.answer);
  } else showAsKept();
}

/** Show the form again, with the reason why it was not saved. */
function handBack(refusal) {
  document.getElementById("onwards")?.remove();
  entryForm.hidden = false;
  setSaving(false);
  keepDraftWithPhotos();
  showRefusal(refusal);
}

function saveButton() {
  return entryForm.querySelector(".submit button") ?? entryForm.querySelector("button");
}

function setSaving(saving) {
  isSaving = saving;
  saveButton().textContent = saving ? "Saving…" : "Save";
}

async function onSubmit(event) {
  event.preventDefault();
  if (isSaving || followDraft()) return;
  const errors = badNumbers();
  if (Object.keys(errors).length) return showRefusal({ detail: "Correct the marked fields.", errors });
  const questions = farValues().filter((question) => !isConfirmed(question));
  if (questions.length) return showRefusal({ questions });
  setSaving(true);
  try {
    await save(await entryOfForm());
  } catch (error) {
    handBack({ detail: error.message });
  }
}

/** Fill the form from a kept entry, and hold that back until it is saved again. */
async function reopen(key) {
  const isOfThisPage = (entry) => entry.address === location.pathname + location.search;
  const entry = await changeEntry(key, (kept) => {
    if (isOfThisPage(kept) && kept.state === "waiting" && !kept.mayHaveArrived) kept.state = "held";
  });
  if (!entry || !isOfThisPage(entry) || !["held", "refused"].includes(entry.state)) return;
  [reopened, entryKey, keyOnScreen, draftSeen] = [entry, key, key, draftText(key)];
  const draft = JSON.parse(draftSeen);
  if (draft?.isChange && draft.who === PAGE_USER) showDraft(draft);
  else {
    fillForm(entry.fields);
    choosePhotos(entry.photos);
    if (entry.state === "refused") showRefusal(entry.answer);
  }
  await showOutbox();
}

/** Take over the questions of a page that the server drew, so that only a yes confirms them. */
function askAgain() {
  const asked = [...entryForm.querySelectorAll(".remarks input")];
  const questionOf = (input) => ({ name: input.name.slice("sure.".length), value: input.value, text: input.parentNode.firstChild.data });
  showRefusal({ questions: asked.map(questionOf) });
}

if (entryForm) {
  if (entryForm.querySelector(".remarks")) askAgain();
  entryForm.addEventListener("submit", onSubmit);
  addEventListener("pageshow", (event) => event.persisted && isSaving && location.reload());
  const day = entryForm.querySelector("input[name=date][required]");
  if (day && document.body.dataset.keptAt) day.defaultValue = isoDay(Date.now());
  if (location.hash.startsWith("#unsent=")) inBackground(() => reopen(location.hash.slice("#unsent=".length)));
  else restoreDraft();
}
