// The limits of a stability plot, as sliders that stay in step with the form's two numbers.
"use strict";

(() => {
  const panel = document.getElementById("limits");
  const plot = panel.querySelector("svg");
  const [low, high, bottom, top, left, right, least, most, perKelvin] =
    ["low", "high", "bottom", "top", "left", "right", "least", "most", "perKelvin"].map((key) => Number(panel.dataset[key]));
  const fields = { upper: document.getElementById("id_upper"), lower: document.getElementById("id_lower") };
  const extremes = { upper: most, lower: least };
  const places = Math.max(0, -Math.floor(Math.log10((high - low) / 100)));
  const step = 10 ** -places;
  const keySteps = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1, PageUp: 10, PageDown: -10 };

  const within = (value, from, to) => Math.min(Math.max(value, from), to);

  function valueOf(name) {
    const typed = fields[name].value.trim().replace("−", "-").replace(",", ".");
    return typed ? Number(typed) : extremes[name];
  }

  function write(name, text) {
    fields[name].value = text;
    fields[name].dispatchEvent(new Event("input", { bubbles: true }));
  }

  function move(name, value) {
    const other = valueOf(name === "upper" ? "lower" : "upper");
    const [from, to] = Number.isNaN(other) ? [low, high] : name === "upper" ? [other + step, high] : [low, other - step];
    write(name, within(value, from, to).toFixed(places));
  }

  function draw(parent, tag, attributes) {
    const part = document.createElementNS(plot.namespaceURI, tag);
    for (const [key, value] of Object.entries(attributes)) part.setAttribute(key, value);
    return parent.appendChild(part);
  }

  function slider(name, gripX) {
    const group = draw(plot, "g", {
      class: "limit", role: "slider", tabindex: 0, "aria-label": panel.dataset[`${name}Label`],
      "aria-orientation": "vertical", "aria-valuemin": low, "aria-valuemax": high,
    });
    draw(group, "rect", { class: "reach", x: left, y: -10, width: right - left, height: 20 });
    draw(group, "path", { class: "line", d: `M${left} 0H${right}` });
    draw(group, "rect", { class: "grip", x: gripX, y: -9, width: 52, height: 18, rx: 9 });
    draw(group, "text", { x: gripX + 26, y: 4, "text-anchor": "middle" }).textContent = panel.dataset[name];
    group.addEventListener("pointerdown", (event) => group.setPointerCapture(event.pointerId));
    group.addEventListener("pointermove", (event) => {
      if (!group.hasPointerCapture(event.pointerId)) return;
      const { y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(plot.getScreenCTM().inverse());
      move(name, low + ((y - bottom) / (top - bottom)) * (high - low));
    });
    group.addEventListener("keydown", (event) => {
      if (!(event.key in keySteps) || Number.isNaN(valueOf(name))) return;
      event.preventDefault();
      move(name, valueOf(name) + keySteps[event.key] * step);
    });
    return group;
  }

  plot.setAttribute("role", "group"); // An image's parts are hidden from screen readers.
  const sliders = { upper: slider("upper", right - 52), lower: slider("lower", right - 110) };

  function show() {
    for (const [name, group] of Object.entries(sliders)) {
      const value = valueOf(name);
      if (Number.isNaN(value)) continue;
      const y = bottom + ((within(value, low, high) - low) / (high - low)) * (top - bottom);
      group.setAttribute("transform", `translate(0 ${y})`);
      group.setAttribute("aria-valuenow", value);
      group.setAttribute("aria-valuetext", `${value} ${panel.dataset.unit}`);
    }
    const stabilityMk = ((valueOf("upper") - valueOf("lower")) / Math.sqrt(12) / Math.abs(perKelvin)) * 1000;
    panel.querySelector("output").textContent =
      stabilityMk > 0 ? panel.dataset.stability.replace("{value}", Number(stabilityMk.toPrecision(3))) : panel.dataset.crossed;
  }

  panel.querySelector("[data-extremes]").addEventListener("click", () => {
    for (const name of Object.keys(fields)) write(name, extremes[name]);
  });
  panel.closest("form").addEventListener("input", show);
  show();
})();
