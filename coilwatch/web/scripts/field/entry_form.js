// Saves an entry form through the outbox, so that nothing typed depends on the connection.

const PATIENCE_MS = 2500;
const MOST_PHOTOS = 6;
const PHOTO_SIDE_PX = 1600;

const entryForm = document.querySelector("form.entry");
/** The kept entry that this form was opened to change, if any. */
let reopened = null;
let isSaving = false;

/** A kept copy of a form is used many times, so the key that the server put into it will not do. */
function newKey() {
  return [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Return a question for each plain number that is far from the last. The server asks about all that this misses. */
function farValues() {
  const questions = [];
  for (const input of entryForm.querySelectorAll("input[data-low]")) {
    const position = positionOf(input);
    const text = input.value.trim();
    if (!/^-?\d*[.,]?\d+$/.test(text) || position?.value !== position?.defaultValue) continue;
    const { low, high, title, unit, last } = input.dataset;
    const number = Number(text.replace(",", "."));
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

function setHidden(name, value) {
  if (!entryForm.elements[name]) entryForm.append(element("input", { type: "hidden", name }));
  entryForm.elements[name].value = value;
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
  for (const old of entryForm.querySelectorAll(".remarks, small.error")) old.remove();
  for (const field of entryForm.querySelectorAll("[aria-invalid]")) field.removeAttribute("aria-invalid");
  const tone = questions.length ? "watch" : "urgent";
  const notice = element("div", { class: `notice remarks ${tone}`, role: "alert" }, element("strong", {}, "Not saved yet."));
  if (questions.length) {
    const yes = element("button", {}, "Yes, it is right: save");
    yes.addEventListener("click", () => questions.forEach((each) => setHidden(`sure.${each.name}`, each.value)));
    notice.append(...questions.map(questionLine), element("p", {}, yes));
  } else notice.append(element("pre", {}, detail.charAt(0).toUpperCase() + detail.slice(1)));
  // After the form's first button, which the Enter key presses: that must not say yes.
  entryForm.elements.key.after(notice);
  for (const [name, text] of Object.entries(errors)) {
    entryForm.elements[name].setAttribute("aria-invalid", "true");
    entryForm.elements[name].after(element("small", { class: "error" }, text));
  }
  const [first] = Object.keys(errors);
  if (first) showField(entryForm.elements[first]);
  else {
    document.activeElement.blur();
    notice.scrollIntoView({ block: "center" });
  }
}

/** Return a photo at the size at which it will be stored. The camera's file would take minutes to send. */
async function reducedPhoto(file, number) {
  const picture = await createImageBitmap(file).catch(() => {
    throw new Error(`${file.name} is not a picture that this browser can read.`);
  });
  const scale = Math.min(1, PHOTO_SIDE_PX / Math.max(picture.width, picture.height));
  const canvas = element("canvas", { width: Math.ceil(picture.width * scale), height: Math.ceil(picture.height * scale) });
  const context = canvas.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(picture, 0, 0, canvas.width, canvas.height);
  picture.close();
  const jpeg = await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", 0.8));
  return { number, name: file.name, content: await jpeg.arrayBuffer() };
}

async function entryOfForm() {
  const photos = [...(reopened?.photos ?? [])];
  const files = entryForm.elements.photos?.files ?? [];
  if (photos.length + files.length > MOST_PHOTOS) throw new Error(`An entry takes ${MOST_PHOTOS} photos at most.`);
  for (const file of files) photos.push(await reducedPhoto(file, photos.length));
  const typed = [...new FormData(entryForm)].filter(([name, value]) => typeof value === "string" && name !== "csrf");
  // An empty position is kept, since it takes the place of the one that the form was drawn with.
  const fields = typed.filter(([name, value]) => value || name.startsWith("position."));
  const hasContent = fields.some(([name]) => /^(result\.|normal\.|note$|event$)/.test(name));
  if (!hasContent && !photos.length) throw new Error("Give at least one result, a note or a photo.");
  return {
    key: reopened?.key ?? newKey(),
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
    entryForm.submit();
    return;
  }
  backgroundTraffic.abort();
  backgroundTraffic = new AbortController();
  const impatience = setTimeout(showAsKept, PATIENCE_MS);
  const outcome = await sendEntry(entry.key);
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
    document.getElementById("onwards")?.remove();
    entryForm.hidden = false;
    setSaving(false);
    showRefusal(outcome.answer);
  } else showAsKept();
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
  if (isSaving) return;
  const questions = farValues().filter((question) => !isConfirmed(question));
  if (questions.length) return showRefusal({ questions });
  setSaving(true);
  try {
    await save(await entryOfForm());
  } catch (error) {
    entryForm.hidden = false;
    setSaving(false);
    showRefusal({ detail: error.message });
  }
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

/** Fill the form from a kept entry, and hold that back until it is saved again. */
async function reopen(key) {
  const entry = await changeEntry(key, (kept) => {
    if (kept.state === "waiting" && !kept.mayHaveArrived) kept.state = "held";
  });
  if (!entry || !["held", "refused"].includes(entry.state)) return;
  reopened = entry;
  keyOnScreen = key;
  // The form may now have more parts than when the entry was made.
  for (const position of entryForm.querySelectorAll(".parts thead input")) position.value = "";
  entry.fields.forEach(fillIn);
  if (entry.photos.length) entryForm.elements.photos.after(element("small", {}, `${counted(entry.photos.length, "photo is", "photos are")} kept with this entry.`));
  if (entry.state === "refused") showRefusal(entry.answer);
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
  if (day && document.body.dataset.keptAt) day.value = new Date().toLocaleDateString("sv");
  if (location.hash.startsWith("#unsent=")) inBackground(() => reopen(location.hash.slice("#unsent=".length)));
}
