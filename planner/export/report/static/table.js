// The table of beams: sorting, filters and pages, over the rows that the page came with.

const PAGE_ROWS = 200;
const MOST_PRINTED_ROWS = 2500;

const table = byId("beams");
const body = table.tBodies[0];
const rows = [...body.rows];
const beamOfRow = new Map(rows.map((row, beam) => [row, beam]));
const form = byId("filters");
const collator = new Intl.Collator("en", { numeric: true });
let sorted = allBeams;
let page = 0;

/** Empty values come last, whichever way the column runs. */
function sortBy(header) {
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const { values } = columns[header.dataset.column];
  const compare = header.dataset.column === "name" ? collator.compare : (a, b) => a - b;
  const empty = (beam) => values[beam] === null || values[beam] === "";
  sorted = [...allBeams].sort((a, b) => empty(a) - empty(b) || sign * compare(values[a], values[b]));
  applyFilters();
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

function applyFilters() {
  const tests = filters();
  set("listed", sorted.filter((beam) => tests.every((test) => test(beam))));
}

function rowFor(beam) {
  const cell = rows[beam].cells[0];
  if (!cell.firstElementChild) {
    cell.replaceChildren(html("button", { type: "button", tabindex: -1 }, ids[beam]));
  }
  return rows[beam];
}

function showRows(first, count) {
  const { listed } = state;
  const shown = listed.slice(first, first + count);
  body.replaceChildren(...shown.map(rowFor));
  makeTabStop(body.querySelector(".selected") ?? body.rows[0]);
  const spelt = (number) => number.toLocaleString("en");
  let words = `${spelt(ids.length)} beam${ids.length === 1 ? "" : "s"}.`;
  if (listed.length < ids.length) words = `${spelt(listed.length)} of ${words}`;
  if (shown.length < listed.length) words += ` Rows ${spelt(first + 1)} to ${spelt(first + shown.length)}.`;
  byId("row-count").textContent = words;
}

function showPage(number) {
  page = number;
  showRows(page * PAGE_ROWS, PAGE_ROWS);
  byId("pager").hidden = state.listed.length <= PAGE_ROWS;
  byId("page-back").disabled = page === 0;
  byId("page-on").disabled = (page + 1) * PAGE_ROWS >= state.listed.length;
  byId("beams-scroller").scrollTop = 0;
}

/** Tab enters the rows once; the arrow keys move among them. */
function makeTabStop(row) {
  body.querySelector("[tabindex='0']")?.setAttribute("tabindex", -1);
  row?.querySelector("button").setAttribute("tabindex", 0);
}

/** Scrolls the table alone, so that the map stays where the reader has it. */
function scrollToRow(row) {
  const scroller = byId("beams-scroller");
  const top = row.offsetTop - table.tHead.offsetHeight;
  const below = row.offsetTop + row.offsetHeight > scroller.scrollTop + scroller.clientHeight;
  if (top < scroller.scrollTop || below) scroller.scrollTop = top - 2 * row.offsetHeight;
}

const markedRows = {};

function markRows(kind, beams) {
  for (const beam of markedRows[kind] ?? []) rows[beam].classList.remove(kind);
  markedRows[kind] = beams.filter((beam) => beam !== null);
  for (const beam of markedRows[kind]) rows[beam].classList.add(kind);
}

watch("listed", () => showPage(0));
watch("hovered", (beam) => markRows("hovered", [beam]));
watch("selected", (beam) => {
  markRows("selected", [beam]);
  markRows("interferer", interferersOf(beam).map((interferer) => interferer.beam));
  byId("shading").hidden = !markedRows.interferer.length;
  const place = state.listed.indexOf(beam);
  if (place < 0) return;
  if (!rows[beam].isConnected) showPage(Math.floor(place / PAGE_ROWS));
  makeTabStop(rows[beam]);
  scrollToRow(rows[beam]);
});

table.tHead.addEventListener("click", (event) => {
  const header = event.target.closest("th");
  if (header) sortBy(header);
});
body.addEventListener("click", (event) => {
  const beam = beamOfRow.get(event.target.closest("tr"));
  if (beam === undefined) return;
  set("selected", beam);
  if (map.getBoundingClientRect().top < -map.clientHeight / 2) map.scrollIntoView({ block: "nearest" });
});
body.addEventListener("pointerover", (event) => {
  set("hovered", beamOfRow.get(event.target.closest("tr")) ?? null);
});
body.addEventListener("pointerleave", () => set("hovered", null));
body.addEventListener("keydown", (event) => {
  const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!by) return;
  event.preventDefault();
  const beam = state.listed[state.listed.indexOf(beamOfRow.get(event.target.closest("tr"))) + by];
  if (beam === undefined) return;
  set("selected", beam);
  rows[beam].querySelector("button").focus();
});
form.addEventListener("input", applyFilters);
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("reset", () => setTimeout(applyFilters)); // the fields clear after the event
byId("page-back").addEventListener("click", () => showPage(page - 1));
byId("page-on").addEventListener("click", () => showPage(page + 1));
addEventListener("beforeprint", () => showRows(0, MOST_PRINTED_ROWS));
addEventListener("afterprint", () => showPage(page));

showPage(0);
document.documentElement.classList.remove("loading");
