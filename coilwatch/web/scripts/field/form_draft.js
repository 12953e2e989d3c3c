// Keeps a draft of the form on screen, and fills the form from it after a reload.

const NOT_TYPED = /^(csrf|key|unit|ask|confirm|keyboard|sure\..*)$/;

/** The key under which this form's entry is drafted and sent. */
let entryKey = newKey();
/** The stored draft as this page last wrote or read it. Any other text comes from another tab. */
let draftSeen = null;
/** The unsent entry that this form was opened to change, if any. */
let reopened = null;
let isSaving = false;

/** A kept copy of a form is used many times, so the key that the server put into it will not do. */
function newKey() {
  return [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

function filledFields() {
  const texts = [...new FormData(entryForm)].filter(([, value]) => typeof value === "string");
  // An empty position is kept, since it takes the place of the one that the form was drawn with.
  return texts.filter(([name, value]) => name !== "csrf" && (value || name.startsWith("position.")));
}

function hasContent(fields) {
  return chosenPhotos.length > 0 || fields.some(([name]) => /^(result\.|normal\.|note$|event$)/.test(name));
}

function setHidden(name, value) {
  if (!entryForm.elements[name]) entryForm.append(element("input", { type: "hidden", name }));
  entryForm.elements[name].value = value;
}

function fillIn([name, value]) {
  if (["key", "confirm"].includes(name)) return;
  const grid = name.startsWith("position.") && document.getElementById(name.replace(/\.\d+$/, ""));
  while (grid && !entryForm.elements[name] && addColumn(grid));
  const field = entryForm.elements[name];
  if (!field) return setHidden(name, value);
  if (field.type === "checkbox") field.checked = true;
  else field.value = value;
  if (value && !grid) field.closest("details")?.setAttribute("open", "");
  field.dispatchEvent(new Event("change", { bubbles: true }));
}

function emptyForm() {
  entryForm.reset();
  for (const old of entryForm.querySelectorAll(".remarks, .draft, small.error, [name^='sure.'], [type=hidden][name^='result.']")) old.remove();
  for (const field of entryForm.querySelectorAll("[aria-invalid]")) field.removeAttribute("aria-invalid");
  for (const position of entryForm.querySelectorAll(".parts thead input")) showLastResultsOf(position);
  showPhotos([]);
  showAllNormal();
}

function fillForm(fields) {
  emptyForm();
  // The form may now have more parts than when these were typed.
  for (const position of entryForm.querySelectorAll(".parts thead input")) position.value = "";
  fields.forEach(fillIn);
  for (const position of entryForm.querySelectorAll(".parts thead input")) showLastResultsOf(position);
}

function sayOfDraft(...content) {
  entryForm.elements.key.after(element("div", { class: "notice draft" }, ...content));
}

/** Leave the draft, and make this the empty form of another entry. */
function startAfresh() {
  emptyForm();
  [entryKey, draftSeen, reopened, keyOnScreen] = [newKey(), null, null, null];
  inBackground(showOutbox);
}

function clearDraft() {
  if (!confirm("Clear all that is typed here? It cannot be brought back.")) return;
  endDraft(entryKey);
  startAfresh();
}

function showDraft(draft) {
  [entryKey, draftSeen] = [draft.key, draftText(draft.key)];
  fillForm(draft.fields);
  if (draft.photoCount) preparePhotos(() => showDraftPhotos(draft));
  if (draft.isChange) return;
  // Yesterday's readings must not pass for today's.
  const [day, typedOn] = [entryForm.elements.date, isoDay(draft.changed)];
  const needsDate = !day.value && typedOn < isoDay(Date.now());
  if (needsDate) day.value = typedOn;
  const dated = needsDate ? " The date is set to that day." : "";
  const said = element("span", {}, element("strong", {}, "Not saved yet."), ` You typed this on ${shortTime(draft.changed)}.${dated}`);
  sayOfDraft(said, plainButton("Clear", clearDraft));
}

async function showDraftPhotos(draft) {
  const photos = await draftPhotos(draft.key).catch(() => []);
  if (entryKey !== draft.key) return;
  showPhotos(photos);
  // A keystroke while they were being read has left them out of the draft.
  if (photos.length && !JSON.parse(draftSeen)?.photoCount) keepDraft();
  if (photos.length < draft.photoCount) throw new Error("Not every photo was kept. Choose the others again.");
}

/** Take over what another tab has done with this draft. Return true if there was something. */
function followDraft() {
  const text = draftText(entryKey);
  if (isSaving || text === null || text === draftSeen) return false;
  const draft = JSON.parse(text);
  if (draft.hasEnded || draft.who !== PAGE_USER) {
    startAfresh();
    sayOfDraft("What stood here has been saved or cleared on another page.");
  } else showDraft(draft);
  return true;
}

function keepDraft() {
  if (isSaving || followDraft()) return;
  const { asset, unit, title, form } = entryForm.dataset;
  const fields = filledFields().filter(([name]) => !NOT_TYPED.test(name));
  const about = { key: entryKey, who: PAGE_USER, asset, unit, title, form, isChange: Boolean(reopened) };
  const hasNamedParts = [...entryForm.querySelectorAll(".parts thead input")].some((each) => each.value !== each.defaultValue);
  if (hasContent(fields) || hasNamedParts) writeDraft({ ...about, fields, photoCount: chosenPhotos.length });
  else removeDraft(entryKey);
  draftSeen = draftText(entryKey);
}

function keepDraftWithPhotos() {
  keepDraft();
  if (isSaving) return;
  inBackground(async () => {
    await (chosenPhotos.length ? keepDraftPhotos(entryKey, chosenPhotos) : dropDraftPhotos(entryKey));
    keepDraft(); // Tells any other tab that the photos can now be read.
  });
}

/** From here on the entry is the outbox's or the server's. */
function handOverDraft() {
  endDraft(entryKey);
  draftSeen = draftText(entryKey);
}

/** Return true for a draft of this very form. An id alone will not do, since it can pass to another unit. */
function isOfThisForm(draft) {
  return ["asset", "unit", "title", "form"].every((name) => draft[name] === entryForm.dataset[name]);
}

function restoreDraft() {
  const draft = ownDrafts().find(isOfThisForm);
  // What was typed before this script arrived, or came back with the server's page, is newer.
  const fields = [...entryForm.querySelectorAll("input:not([type=hidden], [type=date]), textarea")];
  const isTouched = fields.some((each) => (each.type === "checkbox" ? each.checked : each.value !== each.defaultValue));
  const isChosen = entryForm.querySelector("select[name^='result.'] option:checked:not(:first-child)");
  if (isTouched || isChosen || "cameBack" in entryForm.dataset) keepDraft();
  else if (draft) showDraft(draft);
}

if (entryForm) {
  entryForm.addEventListener("input", keepDraft);
  entryForm.addEventListener("photoschange", keepDraftWithPhotos);
  for (const name of ["storage", "pageshow", "visibilitychange", "draftstidied"]) addEventListener(name, followDraft);
}
