// Makes the entry forms easier on a phone. Every form also works without this.

const MOST_COLUMNS = 12;

/** Show in each empty choice what its section's "all normal" will record. */
function showAllNormal() {
  for (const section of document.querySelectorAll(".section")) {
    const isTicked = section.querySelector(".all-normal input")?.checked ?? false;
    for (const select of section.querySelectorAll("select[data-normal]")) {
      // An empty position means every part, and they are not all normal if another column says otherwise.
      const row = [...(select.closest("tr")?.querySelectorAll("select") ?? [])];
      const hasException = row.some((other) => other.selectedIndex > 1);
      const isTaken = isTicked && !(hasException && !positionOf(select).value);
      select.options[0].text = isTaken ? `(${select.dataset.normal})` : "–";
      select.classList.toggle("taken-as-normal", isTaken && !select.value);
    }
  }
}

/** Return the input that names the part of a field in a grid, or undefined for a field of the whole unit. */
function positionOf(field) {
  const cell = field.closest(".parts td");
  return cell?.closest("table").rows[0].cells[cell.cellIndex].querySelector("input");
}

/** Add an empty column to a grid of parts. Return false if it is full. */
function addColumn(grid) {
  const rows = [...grid.querySelectorAll("tr")];
  const number = rows[0].cells.length;
  if (number > MOST_COLUMNS) return false;
  for (const row of rows) {
    const field = row.cells[1].querySelector("input, select").cloneNode(true);
    field.name += `.${number}`;
    field.setAttribute("aria-label", `${field.getAttribute("aria-label").replace(/ 1$/, "")}, column ${number}`);
    for (const name of ["id", "value", "placeholder", "aria-invalid", "data-low"]) field.removeAttribute(name);
    field.value = "";
    row.append(element("td", {}, field));
  }
  return true;
}

function keepClearOfSaveBar(field) {
  const bar = field.form?.querySelector(".submit");
  if (!bar || bar.contains(field)) return;
  const hiddenPx = field.getBoundingClientRect().bottom + 8 - bar.getBoundingClientRect().top;
  if (hiddenPx > 0) scrollBy(0, hiddenPx);
}

// A phone's numeric keypad has no "<", and some have no minus sign.
const keyboardButton = element("button", { type: "button", class: "plain keyboard", tabindex: -1 });
let numberField;

function offerOtherKeyboard(field) {
  if (!field.matches("input[inputmode]") || !matchMedia("(pointer: coarse)").matches) return;
  numberField = field;
  keyboardButton.textContent = field.inputMode === "decimal" ? "< −" : "123";
  keyboardButton.setAttribute("aria-label", field.inputMode === "decimal" ? "Full keyboard" : "Numeric keypad");
  field.after(keyboardButton);
  keyboardButton.style.top = `${field.offsetTop + 4}px`;
  keyboardButton.style.left = `${field.offsetLeft + field.offsetWidth - keyboardButton.offsetWidth - 4}px`;
}

keyboardButton.addEventListener("mousedown", (event) => event.preventDefault());
keyboardButton.addEventListener("click", (event) => {
  event.preventDefault();
  numberField.inputMode = numberField.inputMode === "decimal" ? "text" : "decimal";
  numberField.blur();
  numberField.focus();
});

document.addEventListener("focusin", ({ target }) => {
  if (!target.matches("input, select, textarea")) return;
  offerOtherKeyboard(target);
  // Scrolling under a finger would make it miss a tick box.
  if (target.type !== "checkbox") keepClearOfSaveBar(target);
});
document.addEventListener("focusout", () => keyboardButton.remove());
// The keyboard opens after the field has got the focus.
addEventListener("resize", () => keepClearOfSaveBar(document.activeElement));

/** The last results in a column are those of the part that it named when the page was drawn. */
function showLastResultsOf(position) {
  for (const row of position.closest("table").rows) {
    const last = row.cells[position.closest("td").cellIndex].querySelector(".last");
    if (last) last.hidden = position.value !== position.defaultValue;
  }
}

document.addEventListener("change", ({ target }) => {
  showAllNormal();
  if (target.matches(".parts thead input")) showLastResultsOf(target);
});

for (const button of document.querySelectorAll("button[name=more]")) {
  button.addEventListener("click", (event) => {
    event.preventDefault();
    const grid = document.getElementById(button.value);
    if (addColumn(grid)) grid.querySelector("thead td:last-child input").focus();
    else button.hidden = true;
    showAllNormal();
  });
}

document.getElementById(location.hash.slice(1))?.closest("details")?.setAttribute("open", "");
showAllNormal();
