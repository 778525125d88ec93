// Telling the user what is going on, and asking them.

import { byId, html } from "../report/dom.js";
import { isStopped, Refusal } from "./server.js";

const PATIENCE_MS = 300; // quicker work shows no progress
const LONG_MS = 3000; // longer work shows its time so far, since the bar starts again at each step

let timer = 0;
let startMs = 0;

export function showBusy(isBusy) {
  clearTimeout(timer);
  document.querySelector("main").setAttribute("aria-busy", isBusy);
  const show = () => {
    byId("progress").hidden = !isBusy;
    byId("headline").classList.toggle("stale", isBusy);
  };
  if (!isBusy) return show();
  startMs = performance.now();
  showProgress({ label: "Working" });
  timer = setTimeout(show, PATIENCE_MS);
}

export function showProgress({ label, done, total }) {
  byId("progress-label").textContent = `${label}…`;
  const tookMs = performance.now() - startMs;
  byId("progress-time").textContent = tookMs < LONG_MS ? "" : `${Math.floor(tookMs / 1000)} s`;
  const bar = byId("progress").querySelector("progress");
  if (total > 1) bar.value = done / total;
  else bar.removeAttribute("value");
}

/** A `remedy` is a button: { label, act }. */
export function showProblem(message, remedy = null) {
  byId("problem").hidden = !message || isStopped;
  byId("problem-text").textContent = message;
  Object.assign(byId("problem-remedy"), { hidden: !remedy, textContent: remedy?.label ?? "", onclick: remedy?.act });
}

/** For a `catch`. Anything but a refusal is a fault of the page's, and is thrown on. */
export function showRefusal(error) {
  if (!(error instanceof Refusal)) throw error;
  showProblem(error.message);
}

export function saveFile(name, text) {
  html("a", { href: URL.createObjectURL(new Blob([text])), download: name }).click();
}

/** Gives the key of the chosen answer, or "" if the user cancels. The last answer is the usual one. */
export function question(title, text, answers) {
  const dialog = byId("question");
  byId("question-title").textContent = title;
  byId("question-text").textContent = text;
  const buttons = Object.entries({ "": "Cancel", ...answers })
    .map(([value, words]) => html("button", { value }, words));
  buttons.at(-1).className = "primary";
  byId("question-answers").replaceChildren(...buttons);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true });
  });
}

byId("problem-close").addEventListener("click", () => showProblem(""));
for (const button of document.querySelectorAll("[data-close]")) {
  button.addEventListener("click", () => button.closest("dialog").close());
}
