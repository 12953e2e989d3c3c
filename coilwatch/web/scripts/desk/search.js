// The search box: "/" goes to it, and it suggests assets while one types.
for (const box of document.querySelectorAll("input[data-suggest]")) {
  const list = Object.assign(document.createElement("ul"), {hidden: true});
  const part = (tag, className, textContent) => Object.assign(document.createElement(tag), {className, textContent});
  let pause;

  const show = assets => {
    list.replaceChildren(...assets.map(({id, site, condition, address}) => {
      const link = Object.assign(document.createElement("a"), {href: address});
      link.append(part("strong", "", id), part("span", "muted", site), part("span", `state ${condition}`, condition));
      const item = document.createElement("li");
      item.append(link);
      return item;
    }));
    list.hidden = !assets.length;
  };

  const suggest = async () => {
    const q = box.value.trim();
    // Without a connection there are no suggestions, and the box still works as a form.
    const assets = q && await fetch(`${box.dataset.suggest}?${new URLSearchParams({q})}`).then(r => r.json()).catch(() => []);
    if (q === box.value.trim()) show(Array.isArray(assets) ? assets : []);
  };

  box.after(list);
  box.addEventListener("input", () => {
    clearTimeout(pause);
    pause = setTimeout(suggest, 150);
  });
  box.form.addEventListener("keydown", event => {
    const stops = [box, ...list.querySelectorAll("a")];
    const next = stops[stops.indexOf(document.activeElement) + ({ArrowDown: 1, ArrowUp: -1}[event.key] ?? NaN)];
    if (event.key === "Escape") {
      box.focus();
      show([]);
    } else if (next) {
      event.preventDefault();
      next.focus();
    }
  });
  addEventListener("click", event => box.form.contains(event.target) || show([]));
  addEventListener("keydown", event => {
    if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target.closest("input, textarea, select")) return;
    event.preventDefault();
    box.focus();
  });
}
