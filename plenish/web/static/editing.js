// Sends the rows that were edited on a page as one set of changes, and checks an upload whenever it is altered.
"use strict";
{
  const bar = document.getElementById("editing");
  const outcome = document.getElementById("outcome");
  const rows = (page = document) => [...page.querySelectorAll("[data-table]")];
  const fields = (row) => [...row.querySelectorAll("[data-field]")];
  const firstValue = (field) => (field.options ? ([...field.options].find((option) => option.defaultSelected) ?? field.options[0]).value : field.defaultValue);
  const lines = (text) => text.replaceAll("\r\n", "\n");
  const isChanged = (field) => lines(field.value) !== lines(firstValue(field));
  let isLeaving = false;

  function changeOf(row) {
    const { table, key, seen } = row.dataset, changed = fields(row).filter(isChanged);
    const values = JSON.parse(key), expect = seen && JSON.parse(seen);
    if (row.matches(".is-removed")) return { table, values, expect, action: "delete" };
    for (const field of seen ? changed : fields(row)) values[field.dataset.field] = field.value;
    return changed.length ? { table, values, expect, action: seen ? "change" : "add" } : null;
  }

  function showChanges() {
    for (const field of document.querySelectorAll("[data-field]")) field.classList.toggle("is-changed", isChanged(field));
    const count = rows().filter(changeOf).length;
    for (const button of bar.querySelectorAll("button")) button.disabled = !count;
    bar.querySelector("[data-count]").textContent = count ? `${count} ${bar.dataset.noun}${count > 1 ? "s are" : " is"} not saved yet` : "";
  }

  function refuse(text) {
    outcome.replaceChildren(Object.assign(document.createElement("p"), { className: "notice bad", role: "alert", textContent: text }));
    outcome.hidden = false;
  }

  // After a conflict the rows show what the other person saved, under what was typed here. Saving again then succeeds.
  async function takeInOthers(edited) {
    const page = new DOMParser().parseFromString(await (await fetch(location.href)).text(), "text/html");
    for (const row of edited) {
      const now = rows(page).find(({ dataset }) => dataset.seen && dataset.table === row.dataset.table && dataset.key === row.dataset.key);
      if (!now) continue;
      row.dataset.seen = now.dataset.seen;
      for (const field of fields(row)) {
        const fresh = now.querySelector(`[data-field="${field.dataset.field}"]`);
        if (isChanged(field)) fresh.value = field.value;
        field.replaceWith(fresh);
      }
    }
    showChanges();
  }

  async function send(isPreview) {
    const edited = rows().filter(changeOf), changes = edited.map(changeOf);
    for (const field of document.querySelectorAll("[data-field][aria-invalid]")) field.ariaInvalid = null;
    const body = JSON.stringify({ changes, reason: bar.elements.reason.value, dry_run: isPreview });
    const headers = { "Content-Type": "application/json", "X-CSRF-Token": bar.dataset.csrf };
    const answer = await fetch(bar.action, { method: "POST", headers, body });
    if (answer.ok && isPreview) {
      outcome.innerHTML = await answer.text();
      return (outcome.hidden = false);
    }
    if (answer.ok) {
      isLeaving = true;
      const { then } = bar.dataset, record = document.querySelector("section.is-removed");
      if (record) return location.assign(`/data/${record.dataset.table}`);
      return then ? location.assign(`${then}&code=${encodeURIComponent(fields(edited[0])[0].value.trim())}`) : location.reload();
    }
    const { error, faults } = await answer.json();
    if (answer.status === 409) await takeInOthers(edited);
    const told = faults.map(({ source, row, column, value, problem }) => {
      const field = edited[row - 1]?.querySelector(`[data-field="${column}"]`);
      if (field) field.ariaInvalid = "true";
      const place = field?.ariaLabel ?? [source, column].filter(Boolean).join(", ");
      return `${place}: ${value ? `“${value}” ` : ""}${problem}`;
    });
    const advice = answer.status === 409 ? "\nWhat you typed is still here. Check it against theirs, and save again." : "";
    document.querySelector("[data-field][aria-invalid]")?.focus();
    refuse(told.length ? ["Nothing was changed.", ...told].join("\n") : error + advice);
  }

  const fieldNear = (cell, down, right) =>
    cell.closest("tbody").rows[cell.parentElement.sectionRowIndex + down]?.cells[cell.cellIndex + right]?.querySelector("[data-field]");

  // A block from a spreadsheet fills the cells to the right and below. Its empty cells change nothing.
  function paste(event) {
    const cell = event.target.closest("td"), text = lines(event.clipboardData.getData("text/plain")).replace(/\n$/, "");
    if (!cell || !event.target.matches("input[data-field]") || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const block = text.split("\n").flatMap((line, down) => line.split("\t").map((value, right) => [fieldNear(cell, down, right), value.trim()]));
    const given = block.filter(([, value]) => value);
    const misfits = given.filter(([field, value]) => !field || !takes(field, value)).length;
    if (misfits) return refuse(`Nothing was pasted: ${misfits} of its ${given.length} cells do not fit this page from here. Copy only the figures, and no more of them than are shown.`);
    for (const [field, value] of given) field.value = value;
    outcome.hidden = true;
    showChanges();
  }

  // A menu or a date field turns a value that it does not know into an empty one.
  const takes = (field, value) => Object.assign(field.cloneNode(true), { value }).value === value;

  bar?.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (bar.ariaBusy) return;
    bar.ariaBusy = "true";
    await send(event.submitter?.value === "preview").catch(() => refuse("The server did not answer. Look under Changes whether this was saved."));
    bar.ariaBusy = isLeaving ? "true" : null;
  });

  if (bar) {
    showChanges(); // of what was typed while this script was loading
    document.addEventListener("input", ({ target }) => {
      if (!target.matches("[data-field]")) return;
      if (!outcome.querySelector(".notice")) outcome.hidden = true;
      showChanges();
    });
    document.addEventListener("keydown", (event) => {
      const { key, target } = event, cell = target.closest("td");
      if (!target.matches("input[data-field]:not([data-pick], [type=date])")) return;
      const down = { ArrowDown: 1, ArrowUp: -1, Enter: 1 }[key];
      if (cell && down) {
        event.preventDefault();
        fieldNear(cell, down, 0)?.select?.();
      } else if (key === "Enter") bar.querySelector("button").click();
    });
    document.addEventListener("focusin", ({ target }) => target.matches(".forecast [data-field]") && target.select());
    document.addEventListener("paste", paste);
    document.addEventListener("click", ({ target }) => {
      const row = target.closest("[data-table]"), sheet = target.closest(".sheet");
      if (target.matches("[data-add]")) {
        sheet.querySelector("tbody").prepend(sheet.querySelector("template").content.cloneNode(true));
        sheet.querySelector("tbody [data-field]").focus();
      } else if (target.matches("[data-remove]")) {
        if (row.dataset.seen) target.ariaPressed = row.classList.toggle("is-removed");
        else row.remove();
        showChanges();
      }
    });
    window.addEventListener("beforeunload", (event) => !isLeaving && rows().some(changeOf) && event.preventDefault());
  }

  const upload = document.getElementById("upload");
  const check = () => upload?.elements.files.files.length && upload.querySelector("[value=check]").click();
  check();
  // Choosing the same files again, once they are mended, counts as cancelling.
  upload?.addEventListener("cancel", check);
  upload?.addEventListener("change", ({ target }) => {
    // Several columns are usually matched in a row, and a large file is slow to read, so those wait for their button.
    if (target.matches("[name^='column.'], [name^='fixed.']")) upload.querySelector("[value=import]")?.setAttribute("disabled", "");
    else if (!target.matches("[data-aside]")) check();
  });
}
