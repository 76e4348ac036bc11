// Pages work without this script, apart from their charts.
"use strict";

const plotlyAddress = document.currentScript.dataset.plotly;
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

function drawCharts() {
  for (const chart of all(".chart")) {
    const { data, layout = {} } = JSON.parse(chart.dataset.figure);
    const font = { family: getComputedStyle(chart).fontFamily, size: 12, color: "#46525e" };
    const margin = { l: 48, r: 12, t: layout.title || layout.annotations ? 56 : 8, b: 36 };
    if (layout.height) chart.style.height = `${layout.height}px`;
    Plotly.newPlot(chart, data, { font, margin, ...layout }, { displayModeBar: false, responsive: true });
  }
}

function showSelection(form) {
  const chosen = all(`.pick input[form="${form.id}"]:checked`).length;
  for (const button of all("[data-needs-selection]", form)) button.disabled = !chosen;
  for (const count of all("[data-selection-count]", form)) count.textContent = `${chosen} selected`;
}

function showSelections() {
  all("form[id]").forEach(showSelection);
}

// Keeps the chosen files in the form, so that what was checked can be imported without choosing it again.
async function sendInPlace(form, button) {
  const result = document.getElementById("result");
  const say = (text, tone) => result.replaceChildren(Object.assign(document.createElement("p"), { className: `notice ${tone}`, textContent: text }));
  say("Working…", "");
  try {
    const request = { method: "POST", body: new FormData(form, button), headers: { Accept: "text/html" } };
    const page = new DOMParser().parseFromString(await (await fetch(form.action, request)).text(), "text/html");
    const answer = page.getElementById("result") ?? page.querySelector(".notice");
    if (!answer) return location.reload();
    result.replaceChildren(...(answer.id ? answer.childNodes : [answer]));
    const freshness = page.querySelector(".freshness");
    if (freshness) document.querySelector(".freshness").replaceWith(freshness);
  } catch {
    say("The files could not be sent. If you have changed one since, choose it again; else check its size and that the server is running.", "bad");
  }
}

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-select-all]")) {
    for (const box of all("tbody .pick input", target.closest("table"))) box.checked = target.checked;
  }
  if (target.closest(".pick")) showSelections();
  if (target.closest("[data-submit-on-change]")) target.form.requestSubmit();
});

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-back]")) history.back();
  if (target.matches(".menu-button")) {
    target.setAttribute("aria-expanded", document.body.classList.toggle("menu-open"));
    document.querySelector("#menu a").focus();
  }
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.getAttribute("method") !== "post") return;
  if (form.ariaBusy || (form.dataset.confirm && !confirm(form.dataset.confirm))) return event.preventDefault();
  form.ariaBusy = "true";
  if (event.submitter?.matches("[data-in-place]")) {
    event.preventDefault();
    return sendInPlace(form, event.submitter).finally(() => (form.ariaBusy = null));
  }
  // A form that answers with a download leaves this page in place.
  if (event.submitter?.matches("[data-download]")) setTimeout(() => (form.ariaBusy = null), 1000);
});

document.addEventListener("keydown", (event) => {
  const typing = event.target.matches("input:not([type=checkbox]), textarea, select");
  if (event.key === "/" && !typing && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    document.getElementById("search").focus();
  }
  const step = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
  const cell = event.target.closest("tbody td");
  const next = step && cell && !typing && cell.parentElement[step]?.cells[cell.cellIndex]?.querySelector("a, input, button");
  if (next) {
    event.preventDefault();
    next.focus();
  }
});

window.addEventListener("pageshow", () => {
  for (const form of all("form[aria-busy]")) form.ariaBusy = null;
  showSelections();
});

// This page stays in view until the one with the result has come, and then gives way to it in the history.
for (const link of all("a[data-follow]")) {
  link.hidden = true;
  location.replace(link.href);
}

if (document.querySelector(".chart")) {
  document.head.append(Object.assign(document.createElement("script"), { src: plotlyAddress, onload: drawCharts }));
}
