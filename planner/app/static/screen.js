// Putting the server's answer on the page.

import { byId, html, patch, svg } from "../report/dom.js";
import { view } from "../report/map.js";
import { chosenBeams, ids, load, state } from "../report/plan.js";
import { showPage } from "../report/table.js";
import { arrangeHeadline } from "./headline.js";
import { memory, remember } from "./memory.js";
import { ask, latestOnly } from "./server.js";
import { catchUp, on, shown } from "./session.js";
import { showRefusal } from "./status.js";

const FIELD = "field:";
const FIELD_AFTER_MS = 120;

const colourBy = byId("colour-by");
const tabs = [...byId("tabs").children];
const fieldLegend = html("div", { id: "field-legend" });
byId("legend").before(fieldLegend);
byId("map-help").before(byId("tooltip")); // beside the map, where it hides no beam

const filled = new Map();

/** The markup comes from the server's templates, which escape all of the users' text. */
function fill(parts) {
  for (const [id, markup] of Object.entries(parts)) {
    if (filled.get(id) === markup) continue;
    filled.set(id, markup);
    if (id.startsWith("beams-")) fillBeams(byId(id), markup);
    else byId(id).innerHTML = markup;
  }
}

/** Beams that have not moved stay, so that only a small part of the map is painted again. */
function fillBeams(layer, markup) {
  const old = layer.firstElementChild;
  const group = Object.assign(svg("g"), { innerHTML: markup }).firstElementChild;
  if (old?.getAttribute("class") !== group.getAttribute("class")) layer.replaceChildren(group);
  else patch(old, [...group.children], (one, other) => one.getAttribute("d") === other.getAttribute("d"));
}

function showPlan(answer, { edit, isSameMap }) {
  const isSamePlace = answer.backdrops === filled.get("backdrops");
  const keptIds = isSamePlace ? chosenBeams().map((beam) => ids[beam]) : [];
  const isFirst = !state.plan;
  filled.set("backdrops", answer.backdrops);
  if (byId("welcome").contains(document.activeElement)) byId("settings").focus({ preventScroll: true });
  document.body.classList.remove("empty");
  byId("remark-count").classList.toggle("pending", answer.awaitsCheck);
  fill(answer.parts);
  arrangeHeadline();
  if (isSameMap) return;
  if (!isSamePlace && state.found) [state.found, byId("find").value] = [null, ""];
  byId("unserved-tab").textContent = byId("unserved").firstElementChild?.dataset.title ?? "";
  for (const panel of ["unserved", "allocation"].map(byId)) {
    byId(`${panel.id}-tab`).hidden = !panel.firstElementChild;
    if (!panel.firstElementChild && !panel.hidden) openPanel("");
  }
  byId("title").textContent = answer.title;
  document.title = `${answer.title} · beamplan`;
  colourBy.value = memory.colour;
  if (colourBy.selectedIndex < 0) colourBy.selectedIndex = 0;
  load(answer.data, edit?.kind === "add" ? answer.data.columns[0].text.slice(-1) : keptIds);
  if (isFirst && memory.view !== view.name) document.querySelector(`[data-view="${memory.view}"]`).click();
  showField();
}

const fetchField = latestOnly();

/** A picture of an earlier plan is greyed until its successor arrives. */
async function showField() {
  const isWanted = colourBy.value.startsWith(FIELD);
  const layers = document.querySelectorAll(".view > [id^='field-']");
  fieldLegend.hidden = !isWanted;
  for (const layer of [...layers, fieldLegend]) {
    layer.classList.add("pending");
    if (!isWanted || layer.dataset.backdrops !== shown.backdrops) layer.replaceChildren();
    layer.dataset.backdrops = shown.backdrops;
  }
  if (!isWanted) return fetchField(null);
  if (!fieldLegend.firstChild) fieldLegend.append(html("h3", {}, "Drawing the map…"));
  const request = { work: shown.work, name: colourBy.value.slice(FIELD.length), view: view.name };
  const field = await fetchField(async (signal) => {
    await new Promise((resolve) => setTimeout(resolve, FIELD_AFTER_MS));
    return ask("field", request, { signal });
  }).catch(showRefusal);
  if (!field) return;
  for (const [node, markup] of [[byId(`field-${request.view}`), field.picture], [fieldLegend, field.legend]]) {
    node.innerHTML = markup;
    node.classList.remove("pending");
  }
}

/** Open one of the panels under the map, or none. */
export function openPanel(id) {
  byId("results").classList.toggle("split", Boolean(id) && byId(id).matches(".beside"));
  for (const tab of tabs) {
    const panel = byId(tab.getAttribute("aria-controls"));
    panel.hidden = panel.id !== id;
    tab.setAttribute("aria-expanded", !panel.hidden);
  }
  showPage();
}

on("shown", showPlan);
colourBy.addEventListener("change", () => {
  remember({ colour: colourBy.value });
  showField();
  catchUp();
});
byId("advice").addEventListener("click", ({ target }) => {
  if (!target.dataset.colour) return;
  colourBy.value = target.dataset.colour;
  colourBy.dispatchEvent(new Event("change"));
});
for (const button of document.querySelectorAll("[data-view]")) {
  button.addEventListener("click", () => {
    remember({ view: button.dataset.view });
    showField();
  });
}
for (const tab of tabs) {
  tab.addEventListener("click", () => {
    openPanel(tab.getAttribute("aria-expanded") === "true" ? "" : tab.getAttribute("aria-controls"));
  });
}
