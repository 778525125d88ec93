// What a place gets: the one under the pointer or the keyboard's cross, or else the one that was found.

import { toPlace } from "../report/degrees.js";
import { byId, html } from "../report/dom.js";
import { findHooks, showPlace } from "../report/find.js";
import { map, pointOf, view } from "../report/map.js";
import { state, watch } from "../report/plan.js";
import { ask } from "./server.js";
import { editsWaiting, on, shown } from "./session.js";

const REST_MS = 50;
const WIDTH_PIXELS = 250; // nearer than this to the left edge, the readout moves to the right

const readout = html("div", { id: "place", hidden: "" });
byId("legend").parentNode.prepend(readout);
let pointed = null;
let isAsking = false;
let timer = 0;

const wanted = () => pointed ?? state.found;

async function askOnce() {
  const [asked, { work }] = [wanted(), shown];
  if (isAsking || !asked || editsWaiting) return;
  isAsking = true;
  const { lon_lat_deg, az_el_deg } = asked;
  const answer = await ask("place", { work, place: { lon_lat_deg, az_el_deg } }).catch(() => null);
  isAsking = false;
  if (wanted() && answer && work === shown.work) {
    const pair = ([label, text]) => html("span", {}, html("small", {}, label), " ", text);
    const name = asked.name && asked.kind !== "coordinates" ? `${asked.name}, ` : "";
    readout.replaceChildren(html("strong", {}, name + answer.title), ...answer.facts.map(pair));
    readout.hidden = false;
  }
  if (wanted() !== asked || work !== shown.work) askOnce();
}

function pointAt(point, afterMs = REST_MS) {
  pointed = point && toPlace(view, point);
  if (!wanted()) readout.hidden = true;
  readout.classList.toggle("right", Boolean(point) && (point[0] - view.camera.frame.left) / view.camera.pixel < WIDTH_PIXELS);
  clearTimeout(timer);
  timer = setTimeout(askOnce, afterMs);
}

map.addEventListener("pointermove", (event) => pointAt(event.buttons || event.target.closest("button") ? null : pointOf(event)));
map.addEventListener("pointerup", (event) => event.target.closest("button") || pointAt(pointOf(event)));
map.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && pointAt(null));
map.addEventListener("keyup", (event) => event.key.startsWith("Arrow") && pointAt([view.camera.x, view.camera.y]));
watch("found", () => shown && pointAt(null, 0));
on("shown", (_, { isSameMap }) => {
  if (isSameMap) return;
  readout.hidden = true;
  clearTimeout(timer);
  timer = setTimeout(askOnce, 4 * REST_MS);
});

findHooks.beamOf = () => null; // the readout names the serving beam
findHooks.places = async (text) => (await ask("find", { work: shown.work, text }).catch(() => null))?.matches ?? [];

byId("unserved").addEventListener("click", ({ target }) => {
  const { row, place } = target.dataset;
  if (!place) return;
  const points = Object.fromEntries(Object.entries(state.plan.sites.points).map(([name, all]) => [name, all[row]]));
  showPlace({ name: target.textContent, kind: "site", lon_lat_deg: JSON.parse(place), points });
  map.scrollIntoView({ block: "nearest" });
});
