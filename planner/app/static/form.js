// The form of settings. It may hold work that was refused, while the last good plan stays on show.

import { byId } from "../report/dom.js";
import { fieldIn, fillFields, markFault, readFields, valueOf } from "./fields.js";
import { given, Refusal } from "./server.js";
import { change, editsDone, on, shown } from "./session.js";
import { question, showProblem } from "./status.js";

const NAMED = ["area", "narrow_area", "demand"]; // these take a built-in name or a file
const OF_ONE_FILE = { area: ["select", "layer", "crs", "include_remote"], sites: ["weight"], demand: ["demand_column", "demand_period"] };

export const form = byId("settings");
let files = {};
let names = {};
/** Work that was opened but not planned yet brings its own beams: { draft }. */
let opened = null;
/** Why the form's work was refused, while the plan on show is of other work. */
let refused = null;

export const labelOf = (setting, withUnit) => fieldIn(form, setting).querySelector("label").textContent.split(withUnit ? undefined : " (")[0];
export const wantedFiles = () => Object.entries(readForm().files).filter(([, file]) => !file.id);
export const hasArea = () => "area" in files || "area" in names;

export function readForm() {
  const inUse = (sources) => Object.fromEntries(Object.entries(sources).filter(([setting]) => !fieldIn(form, setting).hidden));
  return { values: { ...readFields(form), ...inUse(names) }, files: inUse(files), draft: (opened ?? shown?.work)?.draft ?? null };
}

export function fillForm(work) {
  fillFields(form, work.values);
  files = { ...work.files };
  names = Object.fromEntries(NAMED.filter((name) => name in work.values).map((name) => [name, work.values[name]]));
  opened = refused = null;
  markFault(form, null);
  showState();
}

function isGiven(setting) {
  const input = form.elements[setting];
  return setting in files || setting in names || Boolean(input?.name && valueOf(input) !== undefined);
}

/** A need is a setting, perhaps with its value or with "file". A beam list can meet some of them by itself. */
function isMet(need) {
  const [setting, value] = need.split("=");
  if (value === "file") return setting in files;
  if (value) return form.elements[setting].value === value;
  if (setting === "power_w" && isGiven("total_power_w")) return true;
  return isGiven(setting) || ("beams" in files && ["power_w", "polarisation", "narrow_beam_deg"].includes(setting));
}

const unmetNeeds = (field) => field.dataset.needs.split(" ").filter((need) => need && !isMet(need));

/** Hide the fields whose feature is off in the form of settings. They keep their values, which then do not count. */
export function hideIdle(root) {
  for (const field of root.querySelectorAll("[data-needs]")) {
    field.hidden = unmetNeeds(field).length > 0;
    for (const input of field.querySelectorAll("[name]")) input.disabled = field.hidden;
  }
}

function showState() {
  hideIdle(form);
  for (const chip of form.querySelectorAll(".chip")) {
    const { setting } = chip.closest(".field").dataset;
    showChip(chip, files[setting] ?? (setting === "area" || !names[setting] ? null : { id: "built in", name: names[setting] }));
  }
  const inUse = readForm();
  for (const group of form.querySelectorAll("details")) {
    const fields = [...group.querySelectorAll("[data-setting]")];
    const settings = fields.map((field) => field.dataset.setting);
    group.querySelector(".count").textContent = settings.filter((name) => name in inUse.values || name in inUse.files).length || "";
    const needs = new Set(fields.flatMap(unmetNeeds).map((need) => need.split("=")[0]));
    const elsewhere = [...needs].filter((name) => !settings.includes(name)).map((name) => `“${labelOf(name)}”`);
    group.querySelector(".more").textContent = elsewhere.length ? `More settings appear with ${elsewhere.join(" or ")}.` : "";
  }
  byId("area").value = byId("area").dataset.chosen = names.area ?? "";
  byId("plan-narrow_area").value = "";
}

function showChip(chip, file) {
  chip.hidden = !file;
  chip.classList.toggle("wanted", !file?.id);
  chip.firstChild.textContent = file ? `${file.id ? "" : "Needs "}${file.name}` : "";
}

/** Give a setting an uploaded file, a built-in name, or nothing. */
export function setSource(setting, source) {
  const wasWanted = files[setting] && !files[setting].id && source?.id;
  delete files[setting];
  delete names[setting];
  if (source) (typeof source === "string" ? names : files)[setting] = source;
  for (const name of wasWanted ? [] : OF_ONE_FILE[setting] ?? []) fillFields(fieldIn(form, name), {});
  showState();
}

/** What becomes of edited beams: "keep", "anew", or "" if the user thinks better of the change. */
function askAboutEdits(work) {
  const spell = ({ values, files }, name) => JSON.stringify([values[name], files[name]]);
  const changed = (settings) => settings.find((name) => spell(work, name) !== spell(shown.work, name));
  const layoutSetting = changed(given.layoutSettings);
  const undo = "Undo brings the edited beams back.";
  if (layoutSetting) {
    const text = `A change to “${labelOf(layoutSetting)}” needs a new layout, without your edits. ${undo}`;
    return question("Lay out the beams again?", text, { anew: "Lay out again" });
  }
  if (!changed(["area", ...given.areaSettings])) return "keep";
  const text = `The area has changed. You can keep your edited beams over it, or have a new layout. ${undo}`;
  return question("Lay out the beams again?", text, { keep: "Keep my beams", anew: "Lay out again" });
}

/** The setting of the new file that a refusal is about, unless it blames another of the user's values. */
function findBadFile({ message, setting }) {
  if (setting && !(setting in files) && isGiven(setting)) return null;
  const isNamed = (each) => files[each].id && files[each].id !== shown?.work.files[each]?.id && message.includes(files[each].name);
  const named = Object.keys(files).filter(isNamed).sort((one, other) => files[other].name.length - files[one].name.length);
  return named.includes(setting) ? setting : named[0];
}

/** Go back to what the plan on show has in the place of a new file, and plan the rest. */
function leaveOut(setting) {
  const { values = {}, files: had = {} } = shown?.work ?? {};
  setSource(setting, had[setting] ?? values[setting]);
  for (const name of OF_ONE_FILE[setting] ?? []) fillFields(fieldIn(form, name), values);
  markFault(form, null);
  showProblem("");
  submit();
}

export function showFault(refusal) {
  if (!(refusal instanceof Refusal)) throw refusal;
  const { message, setting } = refusal;
  const [badFile, kept] = [findBadFile(refusal), shown ? " The plan on show is the last good one." : ""];
  const isOfFile = badFile && !OF_ONE_FILE[badFile]?.includes(setting);
  const isMarked = markFault(form, isOfFile ? { message, setting: badFile } : refusal);
  if (wantedFiles().some(([wanted]) => wanted === setting)) {
    showProblem(message, { label: "Choose the file…", act: () => fieldIn(form, setting).querySelector("[data-choose]").click() });
  } else if (badFile) showProblem(message + kept, { label: "Leave the file out", act: () => leaveOut(badFile) });
  else if (setting === "narrow_beam_deg" && !["demand", "demand_gbps", "narrow_area", "beams"].some(isGiven) && shown) {
    showProblem(message, { label: "Draw the narrow area", act: () => form.querySelector("[data-draw='narrow_area']").click() });
  } else showProblem(isMarked && shown ? `Check “${labelOf(setting)}”.${kept}` : message + kept);
}

/** Plan what the form holds. */
export async function submit() {
  showState();
  if (!hasArea() && !shown) return;
  await editsDone();
  if (byId("question").open) return;
  const work = readForm();
  const choice = work.draft && !opened ? await askAboutEdits(work) : "keep";
  if (!choice) return fillForm(shown.work);
  const isChanged = !opened && JSON.stringify([work.values, work.files]) !== JSON.stringify([shown?.work.values, shown?.work.files]);
  if (choice === "anew") work.draft = null;
  else if (work.draft?.allocation && isChanged) work.draft = { ...work.draft, allocation: null, allocation_is_stale: false };
  try {
    if (!(await change(work))) return;
    opened = refused = null;
    markFault(form, null);
  } catch (refusal) {
    showFault((refused = refusal));
  }
}

/** Put other work in the form. Tells whether the user agreed to leave the edited beams. */
export async function takeUp(work, what) {
  await editsDone();
  const text = `${what} takes the place of your edited beams. Undo brings them back.`;
  if (what && shown?.work.draft && !(await question("Leave the edited beams?", text, { go: "Go on" }))) return false;
  fillForm(work);
  opened = { draft: work.draft };
  return true;
}

form.addEventListener("change", (event) => event.target.name && submit());
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("click", (event) => {
  if (event.target.matches("[data-remove]")) setSource(event.target.closest(".field").dataset.setting, null);
  else if (event.target.id === "use-population") setSource("demand", given.population);
  else return;
  submit();
});
byId("advice").addEventListener("click", ({ target }) => {
  if (!target.dataset.values) return;
  for (const [setting, value] of Object.entries(JSON.parse(target.dataset.values))) {
    form.elements[setting].value = value;
    fieldIn(form, setting).closest("details").open = true;
  }
  submit();
});
on("cancelled", () => shown && fillForm(shown.work));
on("shown", (_, { edit }) => {
  if (!edit) return;
  opened = null;
  if (refused) showFault(refused); // the new figures are still not those of the form
});
