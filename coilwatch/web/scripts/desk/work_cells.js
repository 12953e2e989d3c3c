// A cell of the work list is saved as soon as it has been changed. Without script, the form's button saves them all.
for (const form of document.querySelectorAll("form[data-cells]")) {
  const message = form.querySelector("[data-saved]");
  let lastSave = Promise.resolve();
  let fading;

  const say = (text, stays) => {
    clearTimeout(fading);
    message.textContent = text;
    if (!stays) fading = setTimeout(() => message.textContent = "", 2500);
  };

  const send = async (name, value) => {
    const body = new URLSearchParams({[name]: value, csrf: form.elements.csrf?.value ?? ""});
    // keepalive lets it arrive even if the click that left the cell also leaves the page.
    const options = {method: "POST", body, headers: {Accept: "application/json"}, keepalive: true};
    const answer = await fetch(form.action, options).catch(() => {
      throw new Error("the server cannot be reached.");
    });
    const content = await answer.json().catch(() => ({}));
    if (!content.cells) throw new Error(content.detail ?? "reload the page, and sign in again.");
    return content;
  };

  const save = async cell => {
    const was = form.elements[`was.${cell.name}`];
    const [typed, item] = [cell.value, Number(cell.name.split(".")[1])];
    try {
      // A date that is half typed reads as empty, which would remove the planned day.
      if (cell.validity.badInput) throw new Error("the date is not complete.");
      if (typed === was.value) return cell.removeAttribute("aria-invalid");
      const saved = await send(cell.name, typed);
      was.value = saved.cells[cell.name];
      if (cell.value === typed) cell.value = was.value;
      cell.removeAttribute("aria-invalid");
      cell.classList.add("saved");
      const due = cell.closest("tr").querySelector(".due");
      due.querySelector(".late").hidden = !due.classList.toggle("overdue", saved.overdue.includes(item));
      say(`Item ${item} is saved.`);
    } catch (error) {
      cell.classList.remove("saved");
      cell.setAttribute("aria-invalid", "true");
      say(`Item ${item} is not saved: ${error.message}`, true);
    }
  };

  // One at a time, so that two changes of one cell arrive in their order.
  const saveInTurn = cell => lastSave = lastSave.then(() => save(cell));
  const cells = [...form.elements].filter(each => each.closest(".cell") && each.type !== "hidden");
  for (const cell of cells) {
    // A date changes with every digit that is typed, so typing is saved only when it ends.
    let isTyping = false;
    cell.addEventListener("keydown", () => isTyping = true);
    cell.addEventListener("pointerdown", () => isTyping = false);
    cell.addEventListener("change", () => isTyping || saveInTurn(cell));
    cell.addEventListener("blur", () => saveInTurn(cell));
  }
  form.querySelector("button").classList.add("visually-hidden");
  form.querySelector("button").tabIndex = -1;
  form.addEventListener("submit", event => {
    event.preventDefault();
    cells.forEach(saveInTurn);
  });
}
