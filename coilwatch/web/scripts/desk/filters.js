// A form marked `data-instant` is sent as soon as one of its fields changes. Without script, its button does that.
for (const form of document.querySelectorAll("form[data-instant]")) {
  const focusKey = `focus ${location.pathname}`;
  form.addEventListener("change", event => {
    sessionStorage.setItem(focusKey, event.target.name);
    form.requestSubmit();
  });
  // The address then holds only the filters that are set.
  form.addEventListener("formdata", ({formData}) => {
    for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
  });
  for (const button of form.querySelectorAll("button[data-without-script]")) button.hidden = true;

  // Someone who steps through a list with the keyboard keeps their place on the new page.
  const lastChanged = form.elements.namedItem(sessionStorage.getItem(focusKey) ?? "");
  if (lastChanged instanceof HTMLElement) {
    lastChanged.focus({preventScroll: true});
    sessionStorage.removeItem(focusKey);
  }
}
