// What a reload must not lose. Each tab has its own, and so has each start of the server.

import { given } from "./server.js";

const KEY = `beamplan ${location.pathname}`;
const SAVE_MS = 300;
const MOST_STEPS = 100;

export const memory = {
  history: [], // of works: { values, files, draft }
  at: -1,
  pins: [], // { id, name, figures, work }
  reference: "", // the id of the pin from which the headline shows its changes
  trade: null,
  colour: "",
  view: "ground",
  limits: given.start.limits,
  outputs: given.start.outputs,
  ...JSON.parse(sessionStorage.getItem(KEY)),
};

/** If the browser has too little room, the steps farthest from the present one go first. */
function save() {
  for (let reach = MOST_STEPS; reach >= 0; reach = Math.ceil(reach / 2) - 1) {
    const first = Math.max(0, memory.at - reach);
    const history = memory.history.slice(first, memory.at + reach + 1);
    try {
      return sessionStorage.setItem(KEY, JSON.stringify({ ...memory, history, at: memory.at - first }));
    } catch {
      sessionStorage.clear();
    }
  }
}

let timer = 0;

export function remember(changes) {
  Object.assign(memory, changes);
  clearTimeout(timer);
  timer = setTimeout(save, SAVE_MS);
}
addEventListener("pagehide", save);

export function addStep(work) {
  if (JSON.stringify(work) === JSON.stringify(memory.history[memory.at])) return;
  const history = [...memory.history.slice(0, memory.at + 1), work].slice(-MOST_STEPS);
  remember({ history, at: history.length - 1 });
}
