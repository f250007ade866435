// Zooms, pans and explains the maps. Names come from the page as data, and go back only as text.
for (const figure of document.querySelectorAll(".atta .map:not([data-ready])")) {
  figure.dataset.ready = "";
  const MOST_ZOOM = 256;
  const REACH_PIXELS = 14;
  const PRINT_PIXELS = 700;
  const svg = figure.querySelector("svg");
  const tip = figure.querySelector(".tip");
  const places = JSON.parse(figure.dataset.tips);
  const { width, height } = svg.viewBox.baseVal;
  const clamp = (value, least, most) => Math.max(least, Math.min(value, most));
  let [left, top, zoom] = [0, 0, 1];

  const draw = (pixels = svg.getBoundingClientRect().width || width) => {
    left = clamp(left, 0, width - width / zoom);
    top = clamp(top, 0, height - height / zoom);
    svg.setAttribute("viewBox", `${left} ${top} ${width / zoom} ${height / zoom}`);
    const scale = (pixels * zoom) / width;
    // On a small map the names are smaller too, and so have the room of a larger one.
    const room = Math.max(scale, Math.min(1.3 * scale, 0.75));
    figure.style.setProperty("--unit", 1 / room);
    figure.style.setProperty("--mark", clamp(scale ** 0.5, 0.5, 1.25));
    figure.classList.toggle("zoomed", zoom > 1);
    for (const label of svg.querySelectorAll("text")) {
      label.classList.toggle("hidden", room < Number(label.dataset.scale));
    }
  };

  const unit = () => width / zoom / svg.getBoundingClientRect().width;
  const pointOf = (event) => {
    const box = svg.getBoundingClientRect();
    return [left + (event.clientX - box.left) * unit(), top + (event.clientY - box.top) * unit()];
  };

  const zoomBy = (factor, [x, y] = [left + width / zoom / 2, top + height / zoom / 2]) => {
    const next = clamp(zoom * factor, 1, MOST_ZOOM);
    [left, top, zoom] = [x - ((x - left) * zoom) / next, y - ((y - top) * zoom) / next, next];
    draw();
  };

  // Of places that are about as near, the first counts, and sites come first.
  const placeAt = (event) => {
    const [x, y] = pointOf(event);
    const pixel = unit();
    let [nearest, reach] = [null, REACH_PIXELS * pixel];
    for (const place of places) {
      const distance = Math.hypot(place[0] - x, place[1] - y);
      if (distance < reach) [nearest, reach] = [place, distance - pixel];
    }
    return nearest;
  };

  const explain = (place, event) => {
    const [, , text, group = -1] = place ?? [];
    tip.classList.toggle("hidden", !place);
    for (const layer of svg.querySelectorAll("[data-group]")) {
      layer.classList.toggle("dimmed", group >= 0 && Number(layer.dataset.group) !== group);
    }
    if (!place) return;
    tip.textContent = text;
    const box = figure.getBoundingClientRect();
    tip.style.left = `${clamp(event.clientX - box.left + 14, 0, box.width - tip.offsetWidth)}px`;
    tip.style.top = `${event.clientY - box.top + 16}px`;
  };

  const pointers = new Map();
  svg.addEventListener("pointerdown", (event) => {
    pointers.set(event.pointerId, event);
    svg.setPointerCapture(event.pointerId);
    explain(placeAt(event), event);
  });
  for (const name of ["pointerup", "pointercancel"]) {
    svg.addEventListener(name, (event) => pointers.delete(event.pointerId));
  }
  svg.addEventListener("pointerleave", (event) => event.pointerType === "touch" || explain(null));
  svg.addEventListener("pointermove", (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return explain(placeAt(event), event);
    pointers.set(event.pointerId, event);
    const other = [...pointers.values()].find((own) => own !== event);
    const apart = (own) => Math.hypot(own.clientX - other.clientX, own.clientY - other.clientY);
    if (other) return zoomBy((apart(event) + 1) / (apart(before) + 1), pointOf(other));
    left -= (event.clientX - before.clientX) * unit();
    top -= (event.clientY - before.clientY) * unit();
    draw();
  });

  // The wheel goes on scrolling the page if it was doing so, or the map cannot get smaller.
  let scrolledAt = -Infinity;
  addEventListener("scroll", (event) => (scrolledAt = event.timeStamp), true);
  const onWheel = (event) => {
    if (event.timeStamp - scrolledAt < 250 || (zoom === 1 && event.deltaY >= 0)) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : event.ctrlKey ? 4 : 1);
    zoomBy(2 ** clamp(-pixels / 240, -1, 1), pointOf(event));
  };
  svg.addEventListener("wheel", onWheel, { passive: false });
  svg.addEventListener("dblclick", (event) => zoomBy(2, pointOf(event)));
  for (const button of figure.querySelectorAll("button")) {
    button.addEventListener("click", () => zoomBy(Number(button.value)));
  }

  // The flows of one product or period, wider for more weight, take the place of the map's lines.
  const choice = figure.querySelector(".choice");
  choice?.addEventListener("change", () => {
    const { ends, colours, lanes, weights, codes } = JSON.parse(choice.dataset.flows);
    const wanted = [...choice.querySelectorAll("select")].map((menu) => menu.selectedIndex);
    const sums = ends.map(() => 0);
    lanes.forEach((lane, flow) => {
      if (wanted.every((code, key) => !code || codes[key][flow] === code)) sums[lane] += weights[flow];
    });
    const most = sums.reduce((a, b) => Math.max(a, b), 0);
    const chosen = svg.querySelector(".chosen");
    const isNarrowed = wanted.some(Boolean);
    figure.classList.toggle("narrowed", isNarrowed);
    chosen.replaceChildren();
    sums.forEach((sum, lane) => {
      if (!sum || !isNarrowed) return;
      const path = chosen.appendChild(document.createElementNS(svg.namespaceURI, "path"));
      path.setAttribute("d", `M${ends[lane].join(" ")}`);
      path.setAttribute("stroke", colours[lane]);
      path.style.setProperty("--width", 0.5 + 6 * Math.sqrt(sum / most));
    });
  });

  addEventListener("beforeprint", () => draw(PRINT_PIXELS));
  addEventListener("afterprint", () => draw());
  new ResizeObserver(() => matchMedia("print").matches || draw()).observe(svg);
  draw();
}
