// The plan on show, and the one request that may replace it.
// A new request cancels the one before, so a late answer is never shown. Only edits wait in line.

import { addStep, memory, remember } from "./memory.js";
import { ask, latestOnly, Refusal } from "./server.js";
import { showBusy, showProblem, showProgress, showRefusal } from "./status.js";

const CHECK_AFTER_MS = 400; // a next edit within this time is not held up by the check

/** The server's last good answer. */
export let shown = null;
let shownAt = -1;
let shownFor = {};

const listeners = { shown: [], replaced: [], cancelled: [] };
export const on = (event, listener) => listeners[event].push(listener);
const tell = (event, ...details) => listeners[event].forEach((listener) => listener(...details));

const inFlight = latestOnly();
let flight = null; // { kind }: "change", "edit", or "refresh" for the same work again
let edits = Promise.resolve();
let checkTimer = 0;
export let editsWaiting = 0;

export const editsDone = () => edits;
export const canEdit = () => shown !== null && flight?.kind !== "change";

/** Run one cancellable task, with its progress. Gives null if it was cancelled or overtaken. */
export async function fly(kind, task) {
  const mine = (flight = { kind });
  clearTimeout(checkTimer);
  showBusy(kind !== "refresh");
  if (kind !== "refresh") showProblem("");
  const onProgress = (progress) => flight === mine && showProgress(progress);
  try {
    return await inFlight((signal) => task({ signal, onProgress }));
  } finally {
    if (flight === mine) {
      flight = null;
      showBusy(false);
      if (kind !== "refresh") checkTimer = setTimeout(catchUp, CHECK_AFTER_MS);
    }
  }
}

const referenceFigures = () => memory.pins.find(({ id }) => id === memory.reference)?.figures ?? null;

async function request(kind, job, body) {
  const [{ colour }, pinned] = [memory, referenceFigures()];
  const page = { backdrops: shown?.backdrops ?? "", colour, pinned };
  const answer = await fly(kind, (options) => ask(job, { ...body, page }, options));
  if (!answer) return null;
  const isSameMap = kind === "refresh" && colour === shownFor.colour && answer.backdrops === shown.backdrops;
  [shown, shownFor] = [answer, { colour, pinned }];
  tell("shown", answer, { edit: body.edit, isSameMap });
  return answer;
}

/** Fetch what the plan on show still lacks: its check, another colouring, or a comparison. */
export async function catchUp() {
  if (!shown || flight || editsWaiting) return;
  const isCurrent = () => shownFor.colour === memory.colour && shownFor.pinned === referenceFigures();
  if (isCurrent() && !shown.awaitsCheck) return;
  const body = { work: shown.work, quick: !isCurrent() };
  if (await request("refresh", "plan", body).catch(showRefusal)) catchUp();
}

function arrive(answer, isNewStep) {
  if (isNewStep) addStep(answer.work);
  shownAt = memory.at;
  tell("replaced", answer.work);
}

/** Make a plan of other work, as a new step. Gives the answer or null, and throws a refusal. */
export async function change(work, job = "plan", more = {}) {
  stay();
  const answer = await request("change", job, { work, quick: true, ...more });
  if (answer) arrive(answer, true);
  return answer;
}

/** Go back or on in the history. Gives the answer or null. */
export async function travel(by) {
  await edits;
  const at = memory.at + by;
  if (!memory.history[at]) return null;
  remember({ at });
  try {
    const answer = await request("change", "plan", { work: memory.history[at], quick: true });
    if (answer) arrive(answer, false);
    return answer;
  } catch (error) {
    stay();
    return showRefusal(error);
  }
}

function stay() {
  if (shown) remember({ at: shownAt });
}

/** Each edit is made on the result of the one before. Tells whether it was made. */
export function edit(step) {
  editsWaiting += 1;
  const run = async () => {
    if (!canEdit()) throw new Refusal({ message: "A new plan is being made. Wait for it, or cancel it." });
    stay();
    const answer = await request("edit", "plan", { work: shown.work, edit: step });
    if (answer) arrive(answer, true);
    return Boolean(answer);
  };
  edits = edits.then(run).catch(showRefusal).catch(reportError).finally(() => (editsWaiting -= 1));
  return edits;
}

export function cancel() {
  inFlight(null);
  stay();
  tell("cancelled");
}
