// Ticking rows: all at once, a stretch with the shift key, and their number in the bar.
for (const all of document.querySelectorAll("input[data-pick-all]")) {
  const boxes = [...all.closest("table").querySelectorAll("tbody .pick input")];
  const counter = all.form.querySelector("[data-picked]");
  let lastClicked = null;

  const showNumber = () => {
    const ticked = boxes.filter(box => box.checked).length;
    counter.textContent = `${ticked} selected`;
    all.checked = ticked > 0 && ticked === boxes.length;
    all.indeterminate = ticked > 0 && ticked < boxes.length;
  };

  all.hidden = false;
  all.addEventListener("change", () => {
    for (const box of boxes) box.checked = all.checked;
    showNumber();
  });
  boxes.forEach((box, index) => box.addEventListener("click", event => {
    if (event.shiftKey && lastClicked !== null) {
      const stretch = boxes.slice(Math.min(index, lastClicked), Math.max(index, lastClicked));
      for (const other of [...stretch, boxes[lastClicked]]) other.checked = box.checked;
    }
    lastClicked = index;
    showNumber();
  }));
  addEventListener("pageshow", showNumber);
}
