// The inbox by keyboard. A key acts on the selected messages or, if there are none, on the one in focus.
"use strict";

const inboxRows = () => all(".inbox tbody tr");
const currentRow = () => document.activeElement.closest(".inbox tbody tr");
const focusRow = (number) => inboxRows().at(Math.min(Math.max(number, 0), inboxRows().length - 1))?.querySelector("input, a").focus();

document.addEventListener("keydown", (event) => {
  const { key, target } = event, row = currentRow();
  if (!document.querySelector(".inbox") || event.ctrlKey || event.metaKey || event.altKey) return;
  if (target.matches("input:not([type=checkbox]), textarea, select") || target.closest("dialog")) return;
  const keyed = (within) => all("[data-key]:not(:disabled)", within).find((part) => part.dataset.key === key);
  const control = { x: row?.querySelector(".pick input"), "*": document.querySelector("[data-select-all]") }[key]
    ?? keyed(document.querySelector(".inbox .toolbar")) ?? (row && keyed(row));
  if (key === "j" || key === "k") focusRow(row ? row.sectionRowIndex + (key === "j" ? 1 : -1) : 0);
  else if (!control || event.repeat) return;
  else if (control.type === "search") control.focus();
  else control.click();
  event.preventDefault();
});

// Once a message is dealt with, the next one takes its place and the focus.
document.addEventListener("submit", (event) => {
  const row = event.submitter?.closest(".inbox tbody tr") ?? currentRow();
  if (row) sessionStorage.inboxRow = row.sectionRowIndex;
}, true);

// The row in focus may be unfolded. If it folded while the mouse is down, the click would land on another row.
document.addEventListener("mousedown", (event) => {
  if (event.target.closest(".inbox tbody :is(button, a, input)")) event.preventDefault();
});
document.addEventListener("click", (event) => event.target.closest(".inbox tbody :is(button, input)")?.focus(), true);

if (sessionStorage.inboxRow) focusRow(Number(sessionStorage.inboxRow));
sessionStorage.removeItem("inboxRow");
