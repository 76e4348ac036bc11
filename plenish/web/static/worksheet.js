// Each change on the buying worksheet goes into its address. The server works the sheet out, and the page follows.
"use strict";

let working = Promise.resolve(), waiting = 0;
const refused = () => all("#worksheet [aria-invalid]");

// Makes one part of the page like another, and leaves alone what is being typed or clicked.
function morph(old, now) {
  if (old.isEqualNode(now)) return;
  const alike = old.nodeName === now.nodeName && old.name === now.name && old.childNodes.length === now.childNodes.length;
  if (!alike || old.nodeType !== Node.ELEMENT_NODE) return old.replaceWith(now);
  const isKept = old === document.activeElement || old.hasAttribute("aria-invalid"), value = now.value;
  for (const { name } of [...old.attributes]) if (!now.hasAttribute(name) && name !== "aria-invalid") old.removeAttribute(name);
  for (const { name, value } of now.attributes) if (!(isKept && name === "value")) old.setAttribute(name, value);
  const children = [...now.childNodes];
  [...old.childNodes].forEach((child, place) => morph(child, children[place]));
  if (old.matches("[data-edit]") && !isKept) old.value = value;
}

// `changes` maps parameters to their values, or to null. One after the other, each starts from the last that was accepted.
function change(changes, source) {
  waiting += 1;
  working = working.then(async () => {
    const address = new URL(location);
    for (const [name, value] of Object.entries(changes)) value ? address.searchParams.set(name, value) : address.searchParams.delete(name);
    let refusal = Object.assign(document.createElement("p"), { className: "notice bad", role: "alert", textContent: "The server does not answer." });
    try {
      const answer = await fetch(address, { headers: { Accept: "text/html" } });
      const page = new DOMParser().parseFromString(await answer.text(), "text/html");
      refusal = answer.ok ? null : page.querySelector("main .notice.bad") ?? refusal;
      if (answer.ok) {
        const focused = document.activeElement.name;
        source?.removeAttribute("aria-invalid");
        if (source?.matches("form")) source.reset();
        history.replaceState(null, "", answer.url);
        morph(document.getElementById("worksheet"), page.getElementById("worksheet"));
        if (focused && document.activeElement === document.body) document.getElementsByName(focused)[0]?.focus();
        watchTables();
      }
    } finally {
      waiting -= 1;
      if (refusal && source?.matches("[data-edit]")) source.setAttribute("aria-invalid", "true");
      if (refusal) document.getElementById("problem").replaceChildren(refusal);
    }
  }).catch(() => {});
}

function edit(input) {
  if (input.value !== (input.dataset.sent ?? input.defaultValue)) change({ [input.name]: (input.dataset.sent = input.value) }, input);
}

// A date is taken when it is whole, since every digit of its year counts as a change.
document.addEventListener("change", ({ target }) => target.matches("[data-edit]") && !(target.type === "date" && target.value < "2000") && edit(target));
document.addEventListener("focusout", ({ target }) => target.matches("[data-edit][type=date]") && edit(target));

document.addEventListener("click", ({ target: { dataset: { drop, reset } } }) => {
  if (drop) change({ [`quantity.${drop}`]: "0" });
  if (reset) change(Object.fromEntries(["quantity", "due", "vendor"].map((field) => [`${field}.${reset}`, null])));
});

// A release waits for the last change, so that it asks about what the buyer sees.
document.addEventListener("submit", (event) => {
  const form = event.target, isRelease = form.matches("#worksheet [method=post]");
  if (!form.matches("[data-add]") && !(isRelease && (waiting || refused().length))) return;
  event.preventDefault();
  event.stopPropagation();
  if (!isRelease) return change(Object.fromEntries(new FormData(form)), form);
  working.then(() => (refused().length ? refused()[0].focus() : document.querySelector("#worksheet [data-ask]")?.click()));
}, true);

document.addEventListener("keydown", ({ key, target }) => {
  if (key !== "Enter" || !target.matches("input[data-edit]")) return;
  const below = target.closest("tr").nextElementSibling?.cells[target.closest("td").cellIndex].querySelector("input");
  below?.focus();
  below?.select();
});
