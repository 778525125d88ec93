// Pinned plans: their table, and the one from which the headline shows its changes.

import { byId, html } from "../report/dom.js";
import { labelOf, submit, takeUp } from "./form.js";
import { memory, remember } from "./memory.js";
import { openPanel } from "./screen.js";
import { catchUp, editsDone, on, shown } from "./session.js";
import { saveFile, showProblem } from "./status.js";

const MOST_PINS = 6;

const table = byId("comparison");
const spellWork = ({ values, files, draft }) => JSON.stringify([Object.entries(values).sort(), Object.entries(files).sort(), draft]);
let shownWork = "";

const isOnShow = (pin) => spellWork(pin.work) === shownWork;

/** The pinned plans, and the plan on show if it is none of them. */
function listPlans() {
  const isPinned = !shown || memory.pins.some(isOnShow);
  return [...memory.pins, ...(isPinned ? [] : [{ name: "On show", figures: shown.figures, work: shown.work }])];
}

/** A figure that only some plans have keeps its place among those of the same tile. */
function figureRows(plans) {
  const keys = [];
  for (const { figures } of plans) {
    Object.keys(figures).reduce((after, key) => (keys.includes(key) || keys.splice(after, 0, key), keys.indexOf(key) + 1), 0);
  }
  return keys.map((key) => {
    const cells = plans.map(({ figures }) => figures[key]);
    const { label, unit, more_is_better } = cells.find(Boolean);
    const known = cells.map((cell) => cell?.shown ?? null).filter((value) => value !== null);
    const best = more_is_better === null || new Set(known).size < 2 ? NaN : Math[more_is_better ? "max" : "min"](...known);
    return { label, unit, texts: cells.map((cell) => cell?.text ?? ""), numbers: cells.map((cell) => cell?.shown), best };
  });
}

function settingRows(plans) {
  const works = plans.map(({ work }) => work);
  const names = new Set(works.flatMap(({ values, files }) => Object.keys({ ...values, ...files })));
  const rows = [...names].map((name) => ({ label: labelOf(name, true), texts: works.map(({ values, files }) => String(files[name]?.name ?? values[name] ?? "")) }));
  rows.push({ label: "Edited beams", texts: works.map(({ draft }) => (draft ? "yes" : "")) });
  return rows.filter(({ texts }) => new Set(texts).size > 1).map((row) => ({ ...row, unit: "", numbers: [] }));
}

function heading(plan) {
  if (!plan.id) return html("th", { scope: "col" }, plan.name);
  const name = html("input", { type: "text", value: plan.name, maxlength: 60, "aria-label": "The plan’s name", onchange: () => rename(plan, name) });
  const back = html("button", { type: "button", onclick: () => goBack(plan) }, isOnShow(plan) ? "On show" : "Go back to it");
  back.disabled = isOnShow(plan);
  const unpin = () => setPins(memory.pins.filter((pin) => pin !== plan));
  return html("th", { scope: "col", "data-pinned": plan.name }, name, back, html("button", { type: "button", onclick: unpin }, "Unpin"));
}

function makeRow({ label, unit, texts, numbers, best }) {
  const cell = (text, plan) => html("td", numbers[plan] === best ? { class: "better" } : {}, text.replace(/^-/, "−") || "–");
  return html("tr", {}, html("th", { scope: "row" }, label, " ", html("small", {}, unit)), ...texts.map(cell));
}

/** The heading stays while a name is being typed in it. */
function showTable() {
  const plans = memory.pins.length ? listPlans() : [];
  const settings = settingRows(plans);
  const divider = html("tr", { class: "divider" }, html("th", { colspan: plans.length + 1 }, "Settings that differ"));
  const isTyping = table.contains(document.activeElement) && document.activeElement.matches("input");
  if (!isTyping) table.tHead = html("thead", {}, html("tr", {}, html("td"), ...plans.map(heading)));
  table.tBodies[0]?.remove();
  table.append(html("tbody", {}, ...figureRows(plans).map(makeRow), ...(settings.length ? [divider, ...settings.map(makeRow)] : [])));
}

function setPins(pins, reference = memory.reference) {
  const isKept = !reference || pins.some(({ id }) => id === reference);
  remember({ pins, reference: isKept ? reference : pins.at(-1)?.id ?? "" });
  byId("pinned").hidden = byId("compare-tab").hidden = !pins.length;
  byId("compare-tab").textContent = `Pinned plans (${pins.length})`;
  byId("reference").replaceChildren(...pins.map(({ name, id }) => new Option(name, id)), new Option("no plan", ""));
  byId("reference").value = memory.reference;
  if (!pins.length && !byId("compare").hidden) openPanel("");
  showTable();
  catchUp();
}

function rename(pin, input) {
  input.value = input.parentNode.dataset.pinned = pin.name = input.value.trim() || pin.name;
  setPins(memory.pins);
}

async function goBack(pin) {
  const isSafe = memory.pins.some(isOnShow); // then no edit can be lost
  if (await takeUp(pin.work, isSafe ? "" : `“${pin.name}”`)) submit();
}

async function pinShown() {
  await editsDone();
  openPanel("compare");
  if (!memory.pins.some(isOnShow)) {
    if (memory.pins.length === MOST_PINS) return showProblem(`${MOST_PINS} plans are pinned already. Unpin one first.`);
    const id = Math.max(0, ...memory.pins.map((pin) => pin.id)) + 1;
    const { figures, work, awaitsCheck } = shown;
    document.activeElement.blur();
    setPins([...memory.pins, { id, name: `Plan ${id}`, figures, work, awaitsCheck }], id);
  }
  table.querySelectorAll("input")[memory.pins.findIndex(isOnShow)].select();
}

/** Text that starts like a formula gets an apostrophe, so that a spreadsheet does not run it. */
function asCsvCell(value) {
  if (typeof value === "number") return value;
  return `"${value.replace(/^\s*[-=+@]/, "'$&").replaceAll('"', '""')}"`;
}

byId("save-comparison").addEventListener("click", () => {
  const plans = listPlans();
  const rows = [...figureRows(plans), ...settingRows(plans)].map(({ label, unit, texts, numbers }) =>
    [label, unit, ...texts.map((text, plan) => numbers[plan] ?? (text && Number.isFinite(Number(text)) ? Number(text) : text))]);
  const lines = [["Figure", "Unit", ...plans.map(({ name }) => name)], ...rows].map((row) => `${row.map(asCsvCell)}\r\n`);
  saveFile("comparison.csv", `\ufeff${lines.join("")}`);
});
byId("pin").addEventListener("click", pinShown);
byId("reference").addEventListener("change", ({ target }) => setPins(memory.pins, Number(target.value) || ""));
on("shown", ({ work, figures, awaitsCheck }) => {
  shownWork = spellWork(work);
  const checked = awaitsCheck ? null : memory.pins.find((pin) => pin.awaitsCheck && isOnShow(pin));
  if (checked) Object.assign(checked, { figures, awaitsCheck });
  if (checked) remember({ pins: memory.pins });
  if (memory.pins.length) showTable();
});
setPins(memory.pins);
