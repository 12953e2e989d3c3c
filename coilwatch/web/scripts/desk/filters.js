// A form marked `data-instant` is sent as soon as one of its fields changes. Without script, its button does that.
for (const form of document.querySelectorAll("form[data-instant]")) {
  form.addEventListener("change", () => form.requestSubmit());
  for (const button of form.querySelectorAll("button[data-without-script]")) button.hidden = true;
}
