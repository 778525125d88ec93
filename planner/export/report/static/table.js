// The table of beams: sorting, filters and pages. Only the rows on show are made.

import { byId, html } from "./dom.js";
import { allBeams, chosenBeams, columns, ids, interferersOf, set, state, watch } from "./plan.js";

const PAGE_ROWS = 200;
const MOST_PRINTED_ROWS = 2500;

const table = byId("beams");
const body = table.tBodies[0];
const scroller = byId("beams-scroller");
const form = byId("filters");
const collator = new Intl.Collator("en", { numeric: true });
let rows = new Map();
let order = null; // the column to sort by, and the sign
let page = 0;

const beamOf = (event) => {
  const row = event.target.closest("tr");
  return row ? Number(row.dataset.row) : null;
};

/** Empty values come last, whichever way the column runs. */
function sortedBeams() {
  table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
  const header = order && table.querySelector(`[data-column="${order.name}"]`);
  if (!header) return allBeams;
  header.setAttribute("aria-sort", order.sign > 0 ? "ascending" : "descending");
  const { values } = columns[order.name];
  const compare = values.some((value) => typeof value === "string") ? collator.compare : (a, b) => a - b;
  const empty = (beam) => values[beam] === null || values[beam] === "";
  return [...allBeams].sort((a, b) => empty(a) - empty(b) || order.sign * compare(values[a], values[b]));
}

function filters() {
  const fields = form.elements;
  const tests = [];
  const words = fields.search.value.trim().toLowerCase();
  if (words) {
    const id = words.replace(/^beam\s*/, "");
    tests.push((beam) => ids[beam] === id || columns.name?.values[beam].toLowerCase().includes(words));
  }
  for (const name of ["frequency_cell", "aperture"]) {
    const { value } = fields[name];
    if (value) tests.push((beam) => columns[name].text[beam] === value);
  }
  if (fields.limit.value) {
    const { values } = columns[fields.figure.value];
    const [limit, sign] = [fields.limit.valueAsNumber, fields.side.value === "above" ? 1 : -1];
    tests.push((beam) => values[beam] !== null && sign * (values[beam] - limit) > 0);
  }
  if (fields.missing?.checked) tests.push((beam) => !columns.meets_targets.values[beam]);
  return tests;
}

function listBeams() {
  const tests = filters();
  set("listed", sortedBeams().filter((beam) => tests.every((test) => test(beam))));
}

function listFromTop() {
  listBeams();
  showPage(0);
  scroller.scrollTop = 0;
}

function makeRow(beam) {
  const cells = state.plan.columns.filter((column) => column.values).slice(1);
  const number = html("th", {}, html("button", { type: "button", tabindex: -1 }, ids[beam]));
  const row = html("tr", { "data-row": beam }, number, ...cells.map(({ text }) => html("td", {}, text[beam])));
  row.classList.toggle("missing", columns.meets_targets?.values[beam] === false);
  return row;
}

function showRows(first, count) {
  const { listed } = state;
  const shown = listed.slice(first, first + count);
  rows = new Map(shown.map((beam) => [beam, makeRow(beam)]));
  body.replaceChildren(...rows.values());
  markSelection();
  const spelt = (number) => number.toLocaleString("en");
  let words = `${spelt(ids.length)} beam${ids.length === 1 ? "" : "s"}.`;
  if (listed.length < ids.length) words = `${spelt(listed.length)} of ${words}`;
  if (shown.length < listed.length) words += ` Rows ${spelt(first + 1)} to ${spelt(first + shown.length)}.`;
  byId("row-count").textContent = words;
}

/** A table that is out of sight is left empty until this is called again. */
export function showPage(number = page) {
  page = Math.max(0, Math.min(number, Math.ceil(state.listed.length / PAGE_ROWS) - 1));
  showRows(page * PAGE_ROWS, table.closest("[hidden]") ? 0 : PAGE_ROWS);
  byId("pager").hidden = state.listed.length <= PAGE_ROWS;
  byId("page-back").disabled = page === 0;
  byId("page-on").disabled = (page + 1) * PAGE_ROWS >= state.listed.length;
}

function turnPage(by) {
  showPage(page + by);
  scroller.scrollTop = 0;
}

function markRows(kind, beams) {
  for (const row of body.querySelectorAll(`.${kind}`)) row.classList.remove(kind);
  for (const beam of beams) rows.get(beam)?.classList.add(kind);
}

/** Tab enters the rows once, at the selected one; the arrow keys move among them. */
function markSelection() {
  const interferers = interferersOf(state.selected).map(({ beam }) => beam);
  markRows("selected", chosenBeams());
  markRows("interferer", interferers);
  byId("shading").hidden = !interferers.length;
  body.querySelector("[tabindex='0']")?.setAttribute("tabindex", -1);
  (rows.get(state.selected) ?? body.rows[0])?.querySelector("button").setAttribute("tabindex", 0);
}

/** Scrolls the table alone, so that the map stays where the reader has it. */
function scrollToRow(row) {
  const top = row.offsetTop - table.tHead.offsetHeight;
  const below = row.offsetTop + row.offsetHeight > scroller.scrollTop + scroller.clientHeight;
  if (top < scroller.scrollTop || below) scroller.scrollTop = top - 2 * row.offsetHeight;
}

watch("plan", () => {
  table.classList.toggle("named", "name" in columns);
  listBeams();
  showPage();
});
watch("hovered", (beam) => markRows("hovered", [beam]));
watch("selected", (beam) => {
  const place = state.listed.indexOf(beam);
  if (place >= 0 && !rows.has(beam)) showPage(Math.floor(place / PAGE_ROWS));
  markSelection();
  if (rows.has(beam)) scrollToRow(rows.get(beam));
});

table.tHead.addEventListener("click", (event) => {
  const name = event.target.closest("th")?.dataset.column;
  if (!name) return;
  order = { name, sign: order?.name === name ? -order.sign : 1 };
  listFromTop();
});
body.addEventListener("click", (event) => {
  if (beamOf(event) === null) return;
  set("selected", beamOf(event));
  const box = byId("map").getBoundingClientRect();
  if (box.top < -box.height / 2) byId("map").scrollIntoView({ block: "nearest" });
});
body.addEventListener("pointerover", (event) => set("hovered", beamOf(event)));
body.addEventListener("pointerleave", () => set("hovered", null));
body.addEventListener("keydown", (event) => {
  const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!by) return;
  event.preventDefault();
  const beam = state.listed[state.listed.indexOf(beamOf(event)) + by];
  if (beam === undefined) return;
  set("selected", beam);
  rows.get(beam).querySelector("button").focus();
});
form.addEventListener("input", listFromTop);
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("reset", () => setTimeout(listFromTop)); // the fields clear after the event
byId("page-back").addEventListener("click", () => turnPage(-1));
byId("page-on").addEventListener("click", () => turnPage(1));
addEventListener("beforeprint", () => showRows(0, MOST_PRINTED_ROWS));
addEventListener("afterprint", () => showPage());
