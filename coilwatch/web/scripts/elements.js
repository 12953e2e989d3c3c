// Small helpers for the scripts that follow. The server joins them all into /app.js.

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

function shortTime(moment) {
  return new Date(moment).toLocaleString([], { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });
}

/** Run something whose failure must not stop the page, such as the use of a storage that the browser has turned off. */
function inBackground(work) {
  work().catch((error) => console.warn(error));
}
