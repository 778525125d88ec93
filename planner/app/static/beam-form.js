// The fields on the card of the selected beams. They stay in place while answers come and go.

import { byId, html } from "../report/dom.js";
import { chosenBeams, columns, watch } from "../report/plan.js";
import { chosenIds } from "./editing.js";
import { edit, shown } from "./session.js";

const LABELS = {
  name: "Name", lon_deg: "Longitude", lat_deg: "Latitude", beam_deg: "Diameter (°)", power_w: "Power (W)",
  beam_set: "Set", frequency_cell: "Cell", aperture: "Aperture",
};
const OF_ONE_BEAM = ["name", "lon_deg", "lat_deg"];
const CHOICES = ["beam_set", "frequency_cell", "aperture"];

const fields = Object.keys(LABELS).map((name) => {
  const attributes = { id: `beam-${name}`, "data-edit": name };
  return CHOICES.includes(name) ? html("select", attributes) : html("input", { ...attributes, type: "text", autocomplete: "off", spellcheck: false });
});
const remove = html("button", { type: "button", id: "delete-beam", onclick: () => edit({ kind: "delete", beam_ids: chosenIds() }) }, "Delete");
const tools = byId("card-tools");
tools.className = "beam-tools controls";
tools.append(...fields.map((field) => html("label", {}, LABELS[field.dataset.edit], field)), remove);
let filledFor = "";

/** Empty unless all the beams agree. */
function sharedText(name, beams) {
  const texts = new Set(beams.map((beam) => shown.editable[name]?.[beam] ?? ""));
  return texts.size === 1 ? [...texts][0] : "";
}

/** A field in which the user has typed keeps its text, for as long as the same beams are selected. */
function fill() {
  const beams = chosenBeams();
  const isSame = filledFor === (filledFor = chosenIds().join());
  if (!beams.length) return;
  for (const field of fields) {
    const name = field.dataset.edit;
    field.parentNode.hidden = !(name in shown.editable) || (beams.length > 1 && OF_ONE_BEAM.includes(name));
    if (CHOICES.indexOf(name) > 0 && shown.editable.beam_set && !sharedText("beam_set", beams)) field.parentNode.hidden = true;
    if (isSame && field === document.activeElement && field.dataset.typed) continue;
    const text = sharedText(name, beams);
    const choices = shown.choices[sharedText("beam_set", beams) || "wide"][name]?.map((choice) => new Option(choice));
    if (choices) field.replaceChildren(...(text ? [] : [new Option("mixed", "")]), ...choices);
    else field.placeholder = beams.length > 1 ? "mixed" : "";
    field.value = text;
    field.removeAttribute("aria-invalid");
    delete field.dataset.typed;
  }
}

tools.addEventListener("input", ({ target }) => (target.dataset.typed = "yes"));
tools.addEventListener("change", async ({ target }) => {
  delete target.dataset.typed;
  const isDone = await edit({ kind: "assign", beam_ids: filledFor.split(","), [target.dataset.edit]: target.value });
  if (!isDone) target.setAttribute("aria-invalid", true);
});
tools.addEventListener("keydown", ({ key, target }) => {
  if (key !== "Escape") return;
  delete target.dataset.typed;
  fill();
});
watch("plan", fill);
watch("selected", fill);
