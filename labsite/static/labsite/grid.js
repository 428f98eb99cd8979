// Tables of inputs that behave like a spreadsheet: Enter and the arrow keys move, a pasted block fills cells, and a
// table marked data-grows always ends in an empty row.
"use strict";

const pasteRefusals = document.currentScript.dataset;
const cellsOf = (row) => [...row.querySelectorAll("input:not([type=hidden]), select")];
const rowsOf = (grid) => [...grid.querySelectorAll("tbody tr")].filter((row) => cellsOf(row).length);
const isOpen = (cell) => !cell.readOnly && !cell.disabled;

function addRow(grid) {
  const last = rowsOf(grid).at(-1);
  const row = last.cloneNode(true);
  cellsOf(row).forEach((cell, column) => {
    cell.value = cell.tagName === "SELECT" && column > 0 ? cellsOf(last)[column].value : "";
  });
  row.querySelector("th").textContent = rowsOf(grid).length + 1;
  last.after(row);
}

function pastedBlock(text, columnCount) {
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n+$/, "").split("\n");
  // Never the comma, which may be a decimal mark.
  const separator = text.includes("\t") ? "\t" : text.includes(";") ? ";" : columnCount > 1 ? / +/ : "\t";
  return lines.map((line) => (separator instanceof RegExp ? line.trim() : line).split(separator).map((cell) => cell.trim()));
}

function refusePaste(grid, sentence, values) {
  const note = document.createElement("p");
  note.className = "problem paste-problem";
  note.role = "alert";
  note.textContent = sentence.replace(/\{(\w+)\}/g, (_, name) => values[name]);
  grid.before(note);
}

function paste(grid, start, block) {
  const firstRow = rowsOf(grid).indexOf(start.closest("tr"));
  const firstColumn = cellsOf(start.closest("tr")).indexOf(start);
  while ("grows" in grid.dataset && rowsOf(grid).length <= firstRow + block.length) addRow(grid);
  const rows = rowsOf(grid).map(cellsOf);
  const filled = [];
  for (const [down, line] of block.entries()) {
    for (const [across, text] of line.entries()) {
      if (!text) continue;
      const cell = rows[firstRow + down]?.[firstColumn + across];
      if (!cell) return refusePaste(grid, pasteRefusals.tooLarge, { rows: block.length, columns: line.length });
      if (!isOpen(cell) || cell.tagName === "SELECT") return refusePaste(grid, pasteRefusals.closedCell, { text });
      filled.push([cell, text]);
    }
  }
  for (const [cell, text] of filled) {
    cell.value = text;
    cell.dispatchEvent(new Event("input", { bubbles: true }));
  }
}

function neighbour(grid, cell, event) {
  if (event.key === "Enter") {
    const cells = rowsOf(grid).flatMap(cellsOf).filter((other) => other === cell || (isOpen(other) && other.tagName === "INPUT"));
    return cells[cells.indexOf(cell) + (event.shiftKey ? -1 : 1)] ?? cell;
  }
  const rows = rowsOf(grid).map(cellsOf);
  const row = rows.findIndex((cells) => cells.includes(cell));
  const column = rows[row].indexOf(cell);
  if (event.key === "ArrowDown") return rows[row + 1]?.[column];
  if (event.key === "ArrowUp") return rows[row - 1]?.[column];
  if (event.key === "ArrowLeft" && cell.selectionStart === 0) return rows[row][column - 1];
  if (event.key === "ArrowRight" && cell.selectionEnd === cell.value.length) return rows[row][column + 1];
}

document.addEventListener("keydown", (event) => {
  const grid = event.target.closest?.("[data-grid]");
  if (!grid || event.target.tagName !== "INPUT") return;
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    return event.target.form.requestSubmit();
  }
  const next = neighbour(grid, event.target, event);
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select?.();
});

document.addEventListener("paste", (event) => {
  const grid = event.target.closest?.("[data-grid]");
  if (!grid || event.target.tagName !== "INPUT") return;
  document.querySelector(".paste-problem")?.remove();
  const numbers = event.target.classList.contains("number");
  const block = pastedBlock(event.clipboardData.getData("text"), numbers ? cellsOf(event.target.closest("tr")).length : 1);
  if (block.length === 1 && block[0].length === 1) return;
  event.preventDefault();
  paste(grid, event.target, block);
});

// A choice, such as a point's bath, also goes to the rows below that are still empty.
document.addEventListener("change", (event) => {
  const grid = event.target.closest?.("[data-grid][data-grows]");
  if (!grid || event.target.tagName !== "SELECT") return;
  const rows = rowsOf(grid).map(cellsOf);
  const row = rows.findIndex((cells) => cells.includes(event.target));
  const column = rows[row].indexOf(event.target);
  for (const cells of column > 0 ? rows.slice(row + 1) : []) {
    if (cells.every((cell) => cell.tagName === "SELECT" || !cell.value)) cells[column].value = event.target.value;
  }
});

document.addEventListener("input", (event) => {
  const grid = event.target.closest?.("[data-grid][data-grows]");
  if (grid && event.target.closest("tr") === rowsOf(grid).at(-1)) addRow(grid);
});
