// The plan's data, and the state that the map, the card and the table share.
// A beam is always its row index, never its id.

export let columns = {};
export let ids = [];
export let allBeams = [];

export const state = {
  plan: null,
  selected: null,
  group: [], // several that are selected together; `selected` is then null
  hovered: null,
  found: null, // the place that was searched for
  listed: [], // those that pass the table's filters, in its order
};
const listeners = { plan: [], selected: [], hovered: [], found: [], listed: [] };

export function watch(key, listener) {
  listeners[key].push(listener);
}

export function set(key, value) {
  if (key === "hovered" && state.hovered === value) return;
  state[key] = value;
  if (key === "selected") state.group = [];
  tell(key);
}

function tell(key, how = {}) {
  for (const listener of listeners[key]) listener(state[key], how);
}

function holdChosen(beams) {
  Object.assign(state, beams.length > 1 ? { selected: null, group: beams } : { selected: beams[0] ?? null, group: [] });
}

/** Select any number of beams. The map brings a lone one into view, unless it is to `stayPut`. */
export function choose(beams, how = {}) {
  holdChosen(beams);
  tell("selected", how);
}

export const chosenBeams = () => (state.selected === null ? state.group : [state.selected]);

export const isNarrow = (beam) => columns.beam_set?.text[beam] === "narrow";

/** Show the plan whose markup is in the page. The beams with the given ids are selected. */
export function load(plan, selectedIds = []) {
  columns = Object.fromEntries(plan.columns.map((column) => [column.name, column]));
  ids = columns.beam_id.text;
  allBeams = ids.map((_, beam) => beam);
  const wanted = new Set(selectedIds);
  holdChosen(allBeams.filter((beam) => wanted.has(ids[beam])));
  Object.assign(state, { hovered: null, listed: allBeams });
  set("plan", plan);
}

/** The strongest interferers of a beam, with the share of each. */
export function interferersOf(beam) {
  if (beam === null) return [];
  return state.plan.interferers[beam]
    .map((other, rank) => ({ beam: other, share: state.plan.shares[beam][rank] }))
    .filter((interferer) => interferer.beam >= 0);
}

export function titleOf(beam) {
  const name = columns.name?.values[beam];
  return `Beam ${ids[beam]}${name ? `: ${name}` : ""}`;
}

export function percent(share) {
  return share < 0.001 ? "<0.1 %" : `${(100 * share).toFixed(1)} %`;
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("[data-beam]");
  if (link) set("selected", ids.indexOf(link.dataset.beam));
});

document.addEventListener("keydown", (event) => {
  const isOurs = state.plan && !event.target.closest("input, dialog");
  if (event.key === "Escape" && isOurs) set("selected", null);
});
