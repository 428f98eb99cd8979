// The readings grid: temperatures under resistances, and a draft that outlives a lost connection or sign-in.
"use strict";

const form = document.getElementById("readings-form");
const inputs = [...form.querySelectorAll("[data-grid] input.number")];
const [cycle, room] = ["cycle", "room"].map((id) => inputs.filter((input) => input.closest(`#${id}`)));
const reason = document.getElementById("reason");
const savedValue = (input) => form.elements[`${input.name}-was`].value;
const isChanged = (input) => input.value.trim().replace(",", ".").replace("−", "-") !== savedValue(input);
const draftKey = `draft:${location.pathname}`;
const TYPING_PAUSE_MS = 120;

async function showTemperatures() {
  const waiting = inputs.filter((input) => input.dataset.converts && input.dataset.converted !== input.value);
  for (const address of new Set(waiting.map((input) => input.dataset.converts))) {
    const cells = waiting.filter((input) => input.dataset.converts === address).map((input) => [input, input.value]);
    const query = new URLSearchParams(cells.filter(([, text]) => text).map(([, text]) => ["value", text]));
    const answers = await fetch(`${address}&${query}`).then((response) => response.json()).catch(() => null);
    for (const [input, text] of answers ? cells : []) {
      if (input.value !== text) continue; // Typed over while we waited.
      const { text: shown = "", problem = "" } = answers[text] ?? {};
      const output = input.parentElement.querySelector("output");
      output.textContent = shown;
      output.title = problem;
      output.classList.toggle("problem", Boolean(problem));
      input.dataset.converted = text;
    }
  }
}

function markChanges() {
  const changed = inputs.filter(isChanged);
  inputs.forEach((input) => input.classList.toggle("unsaved", changed.includes(input)));
  reason.required = changed.some(savedValue);
  document.getElementById("correction").hidden = !reason.required;
  sessionStorage.setItem(draftKey, JSON.stringify(changed.map((input) => [input.name, input.value, savedValue(input)])));
}

function restoreDraft() {
  for (const [name, typed, savedThen] of JSON.parse(sessionStorage.getItem(draftKey) ?? "[]")) {
    const input = form.elements[name];
    // A cell whose saved value has moved on since was saved, by this person or by another.
    if (!input || savedValue(input) !== savedThen || isChanged(input)) continue;
    input.value = typed;
    document.getElementById("restored").hidden = false;
  }
}

let pause;
form.addEventListener("input", (event) => {
  if (!inputs.includes(event.target)) return;
  event.target.removeAttribute("aria-invalid");
  event.target.parentElement.querySelector("output")?.replaceChildren();
  delete event.target.dataset.converted;
  markChanges();
  clearTimeout(pause);
  pause = setTimeout(showTemperatures, TYPING_PAUSE_MS);
});

document.getElementById("discard").addEventListener("click", () => {
  sessionStorage.removeItem(draftKey);
  location.assign(location.pathname);
});

// After the cycle's last cell comes the room, until it has been read.
cycle.at(-1).addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.ctrlKey || event.metaKey || room[0].value) return;
  event.preventDefault();
  event.stopPropagation();
  room[0].focus();
});

restoreDraft();
markChanges();
showTemperatures();
(form.querySelector("[aria-invalid=true]") ?? [...cycle, room[0]].find((input) => !input.value) ?? cycle[0]).focus();
