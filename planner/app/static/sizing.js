// Running a sizing, and taking a design from its trade.

import { byId } from "../report/dom.js";
import { fillFields, markFault, readFields } from "./fields.js";
import { fillForm, form, hideIdle, readForm, showFault, submit, takeUp } from "./form.js";
import { memory, remember } from "./memory.js";
import { openPanel } from "./screen.js";
import { given } from "./server.js";
import { change, editsDone, on, shown } from "./session.js";

const [dialog, sizingForm, panel] = ["sizing", "sizing-form", "trade"].map(byId);
const [targets, limits] = ["sizing-targets", "sizing-limits"].map(byId);

/** The targets of a sizing that was cancelled or refused. The form has those of any other. */
let unusedTargets = null;

const without = (values, names) => Object.fromEntries(Object.entries(values).filter(([name]) => !names.includes(name)));
const spell = (values) => JSON.stringify(Object.entries(values).sort());
/** All that a sizing starts from. */
const premises = ({ values, files }) => spell({ ...without(values, given.designSettings), ...files });

function showTrade() {
  byId("trade-tab").hidden = !memory.trade;
  panel.innerHTML = memory.trade?.markup ?? "";
}

function markDesign(work) {
  if (!memory.trade) return;
  const isCurrent = (byId("trade-stale").hidden = premises(work) === memory.trade.premises);
  for (const button of panel.querySelectorAll("[data-design]")) {
    const design = memory.trade.designs[button.dataset.design];
    const isTaken = isCurrent && !work.draft && given.designSettings.every((name) => design[name] === work.values[name]);
    button.closest("tr").classList.toggle("selected", isTaken);
    button.textContent = isTaken ? "On show" : "Take";
    button.disabled = isTaken;
  }
}

async function size() {
  const { values, files } = readForm();
  const names = [...targets.elements].map((input) => input.name);
  unusedTargets = readFields(targets);
  const work = { values: { ...without(values, names), ...unusedTargets }, files, draft: null };
  remember({ limits: readFields(limits) });
  dialog.close();
  form.inert = true;
  try {
    const answer = await change(work, "size", { limits: memory.limits });
    if (!answer) return;
    remember({ trade: { ...answer.trade, premises: premises(answer.work) } });
    fillForm(answer.work);
    showTrade();
    markDesign(answer.work);
    openPanel("trade");
    panel.querySelector(".selected")?.scrollIntoView({ block: "center" });
  } catch (refusal) {
    if (markFault(sizingForm, refusal)) dialog.showModal();
    else showFault(refusal);
  } finally {
    form.inert = false;
  }
}

byId("size").addEventListener("click", async () => {
  await editsDone();
  fillFields(targets, unusedTargets ?? readForm().values);
  hideIdle(targets);
  fillFields(limits, memory.limits);
  markFault(sizingForm, null);
  byId("sizing-discards").hidden = !shown?.work.draft;
  dialog.showModal();
});
sizingForm.addEventListener("submit", (event) => {
  event.preventDefault();
  size();
});
panel.addEventListener("click", async (event) => {
  const design = memory.trade.designs[event.target.dataset.design];
  if (!design) return;
  const values = { ...without(shown.work.values, given.designSettings), ...design };
  if (await takeUp({ values, files: shown.work.files, draft: null }, "That design")) submit();
});
on("replaced", markDesign);
on("replaced", () => (unusedTargets = null));
showTrade();
