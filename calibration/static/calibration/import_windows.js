// Picks a point's window by dragging across a plot of the log. The server works out what each window holds.
"use strict";

(() => {
  const SHORTEST_DRAG_PX = 3;
  const chosenPoint = () => document.querySelector("[name=picking]:checked")?.value;
  const scaleOf = (plot) => JSON.parse(plot.dataset.scale);

  function add(svg, tag, attributes) {
    const element = document.createElementNS(svg.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return svg.appendChild(element);
  }

  function shade(svg, scale, fromPx, toPx, kind) {
    const [x, width] = [Math.min(fromPx, toPx), Math.max(1, Math.abs(toPx - fromPx))];
    return add(svg, "rect", { class: `window ${kind}`, x, width, y: scale.top, height: scale.bottom - scale.top });
  }

  function drawWindows() {
    const plot = document.querySelector("#windows > .log-plot");
    if (!plot) return;
    const [svg, scale] = [plot.querySelector("svg"), scaleOf(plot)];
    for (const old of svg.querySelectorAll(".window, .window-label")) old.remove();
    for (const { dataset } of document.querySelectorAll("[data-window]")) {
      const fromPx = scale.lines.findLastIndex((line) => line <= dataset.first);
      const toPx = scale.lines.findIndex((line) => line >= dataset.last);
      shade(svg, scale, fromPx, toPx, dataset.window === chosenPoint() ? "chosen" : "");
      add(svg, "text", { class: "window-label", x: fromPx + 4, y: scale.top + 14 }).textContent = dataset.window;
    }
  }

  const refresh = () => htmx.trigger(document.body, "windows-changed");

  function setWindow(point, first, last) {
    document.querySelector(`[name=first_${point}]`).value = first;
    document.querySelector(`[name=last_${point}]`).value = last;
    refresh();
  }

  document.addEventListener("pointerdown", (down) => {
    const plot = down.target.closest(".log-plot");
    if (!plot || down.button !== 0) return;
    const [svg, scale] = [plot.querySelector("svg"), scaleOf(plot)];
    const pxOf = ({ clientX }) => {
      const { x } = new DOMPoint(clientX, 0).matrixTransform(svg.getScreenCTM().inverse());
      return Math.max(0, Math.min(scale.lines.length - 1, Math.round(x)));
    };
    const startPx = pxOf(down);
    const dragging = new AbortController();
    const listen = (name, act) => document.addEventListener(name, act, { signal: dragging.signal });
    let band;
    const stop = () => (dragging.abort(), band?.remove());
    listen("pointermove", (move) => {
      band?.remove();
      band = shade(svg, scale, startPx, pxOf(move), "chosen");
    });
    listen("pointercancel", stop);
    listen("pointerup", (up) => {
      stop();
      const [fromPx, toPx] = [startPx, pxOf(up)].sort((a, b) => a - b);
      if (toPx - fromPx < SHORTEST_DRAG_PX) return;
      // A window's own plot narrows that window.
      const point = plot.closest("[data-window]")?.dataset.window ?? chosenPoint();
      setWindow(point, Math.ceil(scale.lines[fromPx]), Math.floor(scale.lines[toPx]));
    });
  });

  document.addEventListener("click", ({ target }) => {
    if (target.matches("button[data-first]")) setWindow(chosenPoint(), target.dataset.first, target.dataset.last);
  });
  document.addEventListener("focusin", ({ target }) => {
    const radio = target.closest(".windows tr")?.querySelector("[name=picking]");
    if (radio) (radio.checked = true), drawWindows();
  });
  document.addEventListener("change", ({ target }) => {
    if (target.closest(".windows")) target.name === "picking" ? drawWindows() : refresh();
  });
  document.addEventListener("htmx:afterSettle", drawWindows);
  drawWindows();
})();
