// A chart or a grid is one stop for the Tab key, and the arrow keys move within it. Without script, Tab goes to each value.
function moveWithArrows(container, rows) {
  const stops = rows.flat().filter(Boolean);
  if (!stops.length) return;
  const makeTheStop = chosen => stops.forEach(each => each.setAttribute("tabindex", each === chosen ? 0 : -1));
  makeTheStop(rows.length > 1 ? stops[0] : stops.at(-1));
  container.addEventListener("keydown", event => {
    const step = {ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0]}[event.key];
    let row = rows.findIndex(each => each.includes(event.target));
    if (!step || row < 0) return;
    let column = rows[row].indexOf(event.target);
    do [row, column] = [row + step[0], column + step[1]];
    while (rows[row]?.[column] === null);  // An empty cell is passed over.
    const next = rows[row]?.[column];
    if (!next) return;
    event.preventDefault();
    makeTheStop(next);
    next.focus();
  });
}

for (const values of document.querySelectorAll(".readouts")) moveWithArrows(values, [[...values.children]]);
for (const grid of document.querySelectorAll(".results-grid tbody")) {
  moveWithArrows(grid, [...grid.rows].map(row => [...row.cells].map(cell => cell.querySelector("a"))));
}
