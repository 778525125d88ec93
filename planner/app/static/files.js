// Files that the user chooses or drops, and the file in which the page can save its work.

import { byId } from "../report/dom.js";
import { form, hasArea, labelOf, setSource, submit, takeUp, wantedFiles } from "./form.js";
import { memory, remember } from "./memory.js";
import { ask, Refusal, upload } from "./server.js";
import { editsDone, fly, shown } from "./session.js";
import { question, saveFile, showProblem, showRefusal } from "./status.js";

const SAVED_MARK = '{"beamplan_work":';

const picker = byId("picker");
let pickingFor = null;

/** The corners stay with the file's reference, so that saved work holds a drawn outline. */
export async function uploadOutline(setting, corners) {
  const outline = JSON.stringify({ type: "Polygon", coordinates: [[...corners, corners[0]]] });
  const [file] = await upload([new File([outline], `Drawn ${setting.replace("_", " ")}.geojson`)]);
  return { ...file, corners };
}

/** `taken` are the settings that the other files of this drop have filled. */
async function chooseUse(name, isAlone, taken) {
  const [wanted] = wantedFiles().find(([, file]) => file.name === name) ?? [];
  if (wanted) return wanted;
  const settings = [...form.querySelectorAll(".field:not([hidden]) [data-choose]")].map((button) => button.dataset.choose);
  const isHorn = /\.(cut|ffd|ffs|ffe)$/i.test(name) && !taken.includes("feed_pattern");
  if (isHorn && !settings.includes("uplink_feed_pattern")) return "feed_pattern";
  if (isAlone && !shown && !wantedFiles().length) return "area";
  const free = settings.reverse().filter((setting) => !taken.includes(setting) && (!isHorn || setting.endsWith("feed_pattern")));
  return question("What does this file hold?", name, Object.fromEntries(free.map((setting) => [setting, labelOf(setting)])));
}

/** Warnings about opened files wait until there is a plan: other files may still be needed. */
let warnings = [];

async function plan() {
  await submit();
  if (!hasArea()) return showProblem("Now choose a service area.");
  if (!byId("problem").hidden) return;
  showProblem(warnings.join(" "));
  warnings = [];
}

async function openScenario(scenario) {
  if (!(await takeUp(scenario.work, "The plan that you open"))) return;
  remember({ limits: scenario.limits, outputs: scenario.outputs });
  warnings = scenario.warnings;
  await plan();
}

function useFile(setting, { checksum, ...file }) {
  const wanted = Object.fromEntries(wantedFiles())[setting];
  if (wanted?.checksum && wanted.checksum !== checksum) {
    warnings.push(`This is not the ${wanted.name} that the plan was made with, so the figures may differ.`);
  }
  setSource(setting, file);
}

/** Its uploads went with the server that had them, so they are asked for again. */
async function openSaved(file) {
  const work = await file.text().then((text) => JSON.parse(text).beamplan_work).catch(() => null);
  if (!work?.values || !work.files) throw new Refusal({ message: `${file.name} is cut off or damaged.` });
  for (const [setting, { name, corners }] of Object.entries(work.files)) {
    work.files[setting] = corners ? await uploadOutline(setting, corners) : { id: null, name };
  }
  if (await takeUp(work, "The saved work")) submit();
}

async function receive(files, setting) {
  if (!files.length) return;
  const start = await files[0].slice(0, SAVED_MARK.length).text().catch(() => null);
  if (start === null) throw new Refusal({ message: `${files[0].name} cannot be read. If it is a folder, drop its files.` });
  if (start === SAVED_MARK) return openSaved(files[0]);
  await editsDone();
  let uploads = [];
  const found = await fly("change", async (options) => {
    uploads = await upload(files, options);
    return ask("open", { uploads }, options);
  });
  if (found?.scenario) return openScenario(found.scenario);
  if (!found) return;
  const [isAlone, taken] = [found.files.length === 1, []];
  for (const file of found.files) {
    const { name } = files[uploads.findIndex(({ id }) => id === file.id)]; // the server may respell it
    const use = (isAlone && setting) || (await chooseUse(name, isAlone, taken));
    if (!use) continue;
    useFile(use, file);
    taken.push(use);
  }
  await (taken.length ? plan() : submit());
}

document.addEventListener("click", (event) => {
  if (!event.target.matches("[data-choose]")) return;
  pickingFor = event.target.dataset.choose;
  picker.click();
});
picker.addEventListener("change", () => {
  receive([...picker.files], pickingFor).catch(showRefusal);
  [picker.value, pickingFor] = ["", null];
});

const holdsFiles = (event) => event.dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  byId("drop-hint").hidden = false;
});
addEventListener("dragleave", (event) => event.relatedTarget || (byId("drop-hint").hidden = true));
addEventListener("drop", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  byId("drop-hint").hidden = true;
  document.querySelector("dialog[open]")?.close();
  receive([...event.dataTransfer.files], null).catch(showRefusal);
});

byId("save-work").addEventListener("click", () => {
  saveFile("beamplan-work.json", JSON.stringify({ beamplan_work: memory.history[memory.at] }));
});
