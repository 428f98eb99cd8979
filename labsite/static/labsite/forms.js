// Small guards that all forms share.
"use strict";

let hasUnsavedInput = Boolean(document.querySelector("form[data-guard] .notice.error"));

document.addEventListener("input", (event) => {
  if (event.target.closest("form[data-guard]")) hasUnsavedInput = true;
  // Typing a half-width is stating the term.
  const status = event.target.matches(".term .number") && event.target.closest(".term").querySelector("select");
  if (status && event.target.value) status.value = "stated";
});

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) return event.preventDefault();
  if ("guard" in event.target.dataset) hasUnsavedInput = false;
});

document.addEventListener("click", (event) => {
  if (event.target.closest("form[data-guard] a.quiet")) hasUnsavedInput = false; // Cancel means it.
});

window.addEventListener("beforeunload", (event) => {
  if (hasUnsavedInput) event.preventDefault();
});

// A link to a closed section opens it.
function openTarget() {
  document.getElementById(location.hash.slice(1))?.closest("details")?.setAttribute("open", "");
}
window.addEventListener("hashchange", openTarget);
openTarget();

document.querySelector(".field.invalid input, .field.invalid select, .field.invalid textarea")?.focus();

// Within a data-choice-group, the select marked data-choice shows the parts whose data-shown-for lists its value.
function showChosenParts() {
  for (const part of document.querySelectorAll("[data-shown-for]")) {
    const choice = part.parentElement.closest("[data-choice-group]").querySelector("[data-choice]");
    // A field at fault stays, or nobody could mend it.
    part.hidden = !part.dataset.shownFor.split(" ").includes(choice.value) && !part.matches(".invalid");
  }
}
document.addEventListener("change", showChosenParts);
showChosenParts();
