// Starts the page, and joins its buttons to the session.

import { byId } from "../report/dom.js";
import "./beam-form.js";
import "./downloads.js";
import { loadWorld } from "./drawing.js";
import "./editing.js";
import "./files.js";
import { fillForm, hasArea, submit, takeUp } from "./form.js";
import { memory } from "./memory.js";
import "./pins.js";
import "./place.js";
import "./screen.js";
import "./search.js";
import { given } from "./server.js";
import { cancel, on, shown, travel } from "./session.js";
import "./sizing.js";

async function step(by) {
  const answer = await travel(by);
  if (answer) fillForm(answer.work);
}

const CLICKS = {
  undo: () => step(-1),
  redo: () => step(1),
  cancel,
  "lay-out": async () => (await takeUp({ ...shown.work, draft: null }, "The first layout")) && submit(),
};
for (const [id, action] of Object.entries(CLICKS)) byId(id).addEventListener("click", action);

document.addEventListener("keydown", (event) => {
  const by = { z: event.shiftKey ? 1 : -1, y: 1 }[event.key?.toLowerCase()];
  const isTyping = event.target.closest("input:not([type='checkbox']), textarea, dialog");
  if (!by || !(event.ctrlKey || event.metaKey) || isTyping) return;
  event.preventDefault();
  step(by);
});

on("replaced", () => {
  byId("undo").disabled = memory.at <= 0;
  byId("redo").disabled = memory.at >= memory.history.length - 1;
  for (const button of document.querySelectorAll(".needs-plan")) button.disabled = false;
});

fillForm(memory.history[memory.at] ?? given.start.work);
document.body.classList.toggle("starting", hasArea());
if (!hasArea()) byId("first-area").focus();
await (memory.at < 0 ? submit() : step(0));
document.body.classList.remove("starting");
if (!shown) loadWorld();
