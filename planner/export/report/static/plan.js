// The plan's data, and the state that the map, the card and the table share.
// The scripts are joined into one module. A beam is always its row index, never its id.

const byId = (id) => document.getElementById(id);
const plan = JSON.parse(byId("plan-data").textContent);
const columns = Object.fromEntries(plan.columns.map((column) => [column.name, column]));
const ids = columns.beam_id.text;
const allBeams = ids.map((_, beam) => beam);

const state = {
  selected: null,
  hovered: null,
  listed: allBeams, // those that pass the table's filters, in its order
};
const listeners = { selected: [], hovered: [], listed: [] };

function watch(key, listener) {
  listeners[key].push(listener);
}

function set(key, value) {
  if (key === "hovered" && state.hovered === value) return;
  state[key] = value;
  for (const listener of listeners[key]) listener(value);
}

/** The strongest interferers of a beam, with the share of each. */
function interferersOf(beam) {
  if (beam === null) return [];
  return plan.interferers[beam]
    .map((other, rank) => ({ beam: other, share: plan.shares[beam][rank] }))
    .filter((interferer) => interferer.beam >= 0);
}

function titleOf(beam) {
  const name = columns.name?.values[beam];
  return `Beam ${ids[beam]}${name ? `: ${name}` : ""}`;
}

function percent(share) {
  return share < 0.001 ? "<0.1 %" : `${(100 * share).toFixed(1)} %`;
}

/** Strings among the children become text, so users' names can never become markup. */
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  const namespace = document.querySelector("svg").namespaceURI;
  return filled(document.createElementNS(namespace, tag), attributes, children);
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("[data-beam]");
  if (link) set("selected", ids.indexOf(link.dataset.beam));
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !event.target.matches("input")) set("selected", null);
});
