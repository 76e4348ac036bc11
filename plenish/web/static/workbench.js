// Pages work without this script, apart from their charts.
"use strict";

const plotlyAddress = document.currentScript.dataset.plotly;
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const isDark = () => (document.documentElement.dataset.theme ?? (systemIsDark.matches ? "dark" : "light")) === "dark";
// Figures are made for white paper. These are their neutral colours, and the main one, on a dark page.
const IN_THE_DARK = {
  white: "#19212a", "#ebf0f8": "#2b3642", "#edf0f3": "#2b3642", "#c8d4e3": "#566473", "#a9b4bf": "#66737f",
  "#444444": "#c9d2db", "#2a3f5f": "#c9d2db", "#0072b2": "#1f8ad1", "#0072b222": "#4aa8e838",
};

function drawCharts() {
  if (!window.Plotly) return;
  const recoloured = (key, value) => (isDark() && /color$/.test(key) && IN_THE_DARK[String(value).toLowerCase()]) || value;
  for (const chart of all(".chart")) {
    const { data, layout = {} } = JSON.parse(chart.dataset.figure, recoloured);
    const font = { family: getComputedStyle(chart).fontFamily, size: 12, color: isDark() ? "#c9d2db" : "#46525e" };
    const paper = recoloured("color", "white");
    const margin = { l: 48, r: 12, t: layout.title || layout.annotations ? 56 : 8, b: 36 };
    if (layout.height) chart.style.height = `${layout.height}px`;
    Plotly.newPlot(chart, data, { font, margin, paper_bgcolor: paper, plot_bgcolor: paper, ...layout }, { displayModeBar: false, responsive: true });
  }
}

function switchTheme() {
  const theme = (document.documentElement.dataset.theme = isDark() ? "light" : "dark");
  document.cookie = `plenish_theme=${theme}; path=/; max-age=31536000; samesite=lax`;
  drawCharts();
}

// A table that fits needs no scrolling box, which would keep its headings from staying in view.
const fitting = new ResizeObserver(() => {
  for (const box of all(".scroll")) {
    box.classList.toggle("fits", box.firstElementChild.offsetWidth <= box.offsetWidth);
    box.style.setProperty("--toolbar", `${box.parentElement.querySelector(":scope > .toolbar")?.offsetHeight ?? 0}px`);
  }
});

function watchTables() {
  fitting.disconnect();
  for (const part of all("main, .scroll > table")) fitting.observe(part);
}

// A pick list asks for the codes that match what has been typed, since a company may have a million.
async function offerCodes(input) {
  const { pick: table } = input.dataset, text = input.value;
  const list = document.getElementById(`codes-${table}`) ?? document.body.appendChild(Object.assign(document.createElement("datalist"), { id: `codes-${table}` }));
  input.setAttribute("list", list.id);
  const answer = await fetch(`/pick?${new URLSearchParams({ table, text })}`);
  const codes = answer.ok ? await answer.json() : [];
  if (input.value === text) list.replaceChildren(...codes.map(({ code, name }) => new Option(name ?? "", code)));
}

for (const type of ["focusin", "input"]) {
  document.addEventListener(type, ({ target }) => target.matches("input[data-pick]") && offerCodes(target));
}

function showSelection(form) {
  const everything = document.querySelector(`[data-select-all][form="${form.id}"]:checked`);
  const chosen = everything ? Number(everything.value) : all(`tbody .pick input[form="${form.id}"]:checked`).length;
  for (const button of all("[data-needs-selection]", form)) button.disabled = !chosen;
  for (const count of all("[data-selection-count]", form)) count.textContent = `${everything ? "All " : ""}${chosen.toLocaleString("en")} selected`;
}

function showSelections() {
  all("form[id]").forEach(showSelection);
}

// Keeps the chosen files in the form, so that what was checked can be imported without choosing it again.
async function sendInPlace(form, button) {
  const result = document.getElementById("result");
  const say = (text, tone) => result.replaceChildren(Object.assign(document.createElement("p"), { className: `notice ${tone}`, textContent: text }));
  const request = { method: "POST", body: new FormData(form, button), headers: { Accept: "text/html" } };
  say("Working…", "");
  try {
    const page = new DOMParser().parseFromString(await (await fetch(form.action, request)).text(), "text/html");
    const answer = page.getElementById("result") ?? page.querySelector(".notice");
    if (!answer) return location.reload();
    result.replaceChildren(...(answer.id ? answer.childNodes : [answer]));
    watchTables();
    const freshness = page.querySelector(".freshness");
    if (freshness) document.querySelector(".freshness").replaceWith(freshness);
  } catch {
    say("The files could not be sent. If you have changed one since, choose it again; else check its size and that the server is running.", "bad");
  }
}

// Shows the server's question over this page. Where it has none, it has acted, and this page is shown anew.
async function ask(form, button) {
  const dialog = Object.assign(document.createElement("dialog"), { onclose: () => dialog.remove() });
  dialog.setAttribute("closedby", "any");
  try {
    const request = { method: "POST", body: new FormData(form, button), headers: { Accept: "text/html" }, redirect: "manual" };
    const answer = await fetch(button.getAttribute("formaction") ?? form.getAttribute("action"), request);
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    const question = page.getElementById("question") ?? page.querySelector("main .notice");
    if (!question) return location.reload();
    dialog.append(question);
    dialog.ariaLabel = page.querySelector("title").textContent;
  } catch {
    dialog.append(Object.assign(document.createElement("p"), { className: "notice bad", textContent: "The server does not answer." }));
  }
  document.body.appendChild(dialog).showModal();
}

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-select-all]")) {
    for (const box of all("tbody .pick input", target.closest("table"))) box.checked = target.checked;
  } else if (target.closest(".pick") && !target.checked) {
    for (const box of all("[data-select-all]", target.closest("table"))) box.checked = false;
  }
  if (target.closest(".pick")) showSelections();
  if (target.closest("[data-submit-on-change]")) target.form.requestSubmit();
});

document.addEventListener("click", (event) => {
  const { target } = event;
  if (target.matches("dialog [data-close]")) {
    event.preventDefault();
    target.closest("dialog").close();
  }
  if (target.matches("[data-back]")) history.back();
  if (target.matches("[data-clear]")) for (const input of all("[type=number]", target.form)) input.value = "";
  if (target.matches("[data-switch-theme]")) switchTheme();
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
  if (event.submitter?.matches("[data-ask]")) {
    event.preventDefault();
    return ask(form, event.submitter).finally(() => (form.ariaBusy = null));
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

watchTables();
systemIsDark.addEventListener("change", drawCharts);
if (document.querySelector(".chart")) {
  document.head.append(Object.assign(document.createElement("script"), { src: plotlyAddress, onload: drawCharts }));
}
