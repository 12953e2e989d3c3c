// A result's cell opens the correction in place. Without script, it leads to a page with the same form.
const correction = document.getElementById("correction");
for (const cell of correction ? document.querySelectorAll("a[data-result]") : []) {
  cell.addEventListener("click", event => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const form = correction.querySelector("form"), isExcluded = "excluded" in cell.dataset;
    form.reset();
    form.setAttribute("action", cell.href);
    form.elements.exam.value = new URL(cell.href).searchParams.get("exam");
    form.elements.value.placeholder = cell.dataset.text;
    correction.querySelector("h2").textContent = `${cell.dataset.result}: ${cell.dataset.text}`;
    form.querySelector("[value=exclude]").hidden = isExcluded;
    form.querySelector("[value=restore]").hidden = !isExcluded;
    correction.showModal();
  });
}
