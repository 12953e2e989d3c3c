// Stores what is typed into an entry form until it is saved.
//
// A draft has the key under which its entry will be sent. Its fields lie in localStorage, which is written at once, so
// that a reload loses no keystroke. Its photos are too large for that. A draft that was saved or cleared leaves a mark
// in its place, which tells any other tab that shows it.

const DRAFT_PREFIX = storageName("draft") + " key ";
const DRAFT_LIFE_MS = 7 * 24 * 60 * 60 * 1000;

const inDraftPhotos = browserStore("coilwatch drafts", "photos");

/** Return what `use` gives for localStorage, or null if the browser has turned that off or it is full. */
function withLocalStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

const draftText = (key) => withLocalStorage((storage) => storage.getItem(DRAFT_PREFIX + key));
const removeDraft = (key) => withLocalStorage((storage) => storage.removeItem(DRAFT_PREFIX + key));

function writeDraft(draft) {
  const text = JSON.stringify({ ...draft, changed: Date.now() });
  withLocalStorage((storage) => storage.setItem(DRAFT_PREFIX + draft.key, text));
}

function endDraft(key) {
  const text = draftText(key);
  if (!text) return;
  // The count stays, in case the page is left before the photos are gone.
  const { photoCount } = JSON.parse(text);
  writeDraft({ key, hasEnded: true, photoCount });
  if (photoCount) inBackground(() => dropDraftPhotos(key));
}

function allDrafts() {
  const names = withLocalStorage(Object.keys) ?? [];
  const drafts = names.filter((name) => name.startsWith(DRAFT_PREFIX)).map((name) => JSON.parse(localStorage.getItem(name)));
  return drafts.sort((one, other) => other.changed - one.changed);
}

function isExpired(draft) {
  return Date.now() - draft.changed > DRAFT_LIFE_MS;
}

/** Return the drafts of new entries that this page's user has begun, the latest first. */
function ownDrafts() {
  return allDrafts().filter((draft) => draft.who === PAGE_USER && !draft.isChange && !isExpired(draft));
}

const keepDraftPhotos = (key, photos) => inDraftPhotos("readwrite", (store) => store.put({ key, photos }));
const dropDraftPhotos = (key) => inDraftPhotos("readwrite", (store) => store.delete(key));

async function draftPhotos(key) {
  return (await inDraftPhotos("readonly", (store) => store.get(key)))?.photos ?? [];
}

/** Remove the drafts that are too old, and end those that the outbox has overtaken, as when a page dies while it saves. */
function tidyDrafts(entries) {
  for (const draft of allDrafts()) {
    const entry = entries.find((each) => each.key === draft.key);
    const isOvertaken = draft.isChange ? !["held", "refused"].includes(entry?.state) : Boolean(entry);
    if ((isOvertaken && !draft.hasEnded) || isExpired(draft)) endDraft(draft.key);
    if (isExpired(draft)) removeDraft(draft.key);
  }
}
