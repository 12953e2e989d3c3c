// Small helpers for the scripts that follow. The server joins them all into /app.js.

/** Where the app is served, with a slash at the end. */
const APP_ROOT = document.documentElement.dataset.root ?? "/";

const PAGE_USER = document.getElementById("outbox").dataset.user;
const entryForm = document.querySelector("form.entry");

/** Return the address of one of the app's paths. */
function url(path) {
  return APP_ROOT + path.slice(1);
}

/** Return the name of something that the browser keeps. Two apps under one host name must not share it. */
function storageName(name) {
  return APP_ROOT === "/" ? name : `${name} ${APP_ROOT}`;
}

/** Return a new element. Strings among the children stay text. */
function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.filter(Boolean));
  return made;
}

function plainButton(label, action) {
  const button = element("button", { type: "button", class: "plain" }, label);
  button.addEventListener("click", action);
  return button;
}

function counted(number, one, several) {
  return `${number} ${number === 1 ? one : several}`;
}

/** Return a moment as the server writes it, such as "4 May 2026 14:05", whatever the phone's language. */
function shortTime(moment) {
  const when = new Date(moment);
  const month = when.toLocaleString("en-US", { month: "short" });
  return `${when.getDate()} ${month} ${when.getFullYear()} ${when.toTimeString().slice(0, 5)}`;
}

/** Return a moment's day on this phone, such as "2026-05-04". */
function isoDay(moment) {
  return new Date(moment).toLocaleDateString("sv");
}

/** Run something whose failure must not stop the page, such as the use of a storage that the browser has turned off. */
function inBackground(work) {
  work().catch((error) => console.warn(error));
}
