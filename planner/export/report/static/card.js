// A beam's figures: a few in the tooltip, and all of them on the card of the selected beam.

import { byId, html } from "./dom.js";
import { chosenBeams, columns, ids, interferersOf, percent, set, state, titleOf, watch } from "./plan.js";

const tooltip = byId("tooltip");
const card = byId("card");

function withUnit(text, unit) {
  if (!/\d/.test(text)) return text;
  return unit === "°" ? `${text}°` : `${text} ${unit}`.trim();
}

function figureOf(name, beam) {
  const { text, unit } = columns[name];
  const isAlone = name.startsWith("ci_") && !/\d/.test(text[beam]);
  return isAlone ? "no interferer" : withUnit(text[beam], unit);
}

function facts(names, beam) {
  const pair = (name) => [html("dt", {}, columns[name].label), html("dd", {}, figureOf(name, beam))];
  return html("dl", { class: "facts" }, ...names.flatMap(pair));
}

export function showTooltip(beam, [x, y]) {
  if (beam === null) return;
  tooltip.replaceChildren(html("h3", {}, titleOf(beam)), facts(state.plan.keyFigures, beam));
  tooltip.hidden = false;
  const beside = (at, size, room) => Math.max(0, at + 16 + size < room ? at + 16 : at - 16 - size);
  tooltip.style.left = `${beside(x, tooltip.offsetWidth, tooltip.parentNode.clientWidth)}px`;
  tooltip.style.top = `${beside(y, tooltip.offsetHeight, tooltip.parentNode.clientHeight)}px`;
}

function shareRow(label, share) {
  const bar = html("i", { style: `width: ${100 * share}%` });
  return html("li", {}, label, bar, html("span", {}, percent(share)));
}

function interference(beam) {
  const interferers = interferersOf(beam);
  if (!interferers.length) return [html("h4", {}, "No other beam uses its frequency cell")];
  const rows = interferers.map(({ beam: other, share }) => {
    const attributes = { type: "button", "data-beam": ids[other], title: titleOf(other) };
    return shareRow(html("button", attributes, `Beam ${ids[other]}`), share);
  });
  const cells = columns.frequency_cell.values;
  const inCell = cells.filter((cell) => cell === cells[beam]).length;
  if (state.plan.countsAllInterferers && inCell - 1 > interferers.length) {
    const rest = interferers.reduce((left, { share }) => left - share, 1);
    rows.push(shareRow(html("span", {}, "All others"), Math.max(rest, 0)));
  }
  return [
    html("h4", {}, "Interference at the rim’s worst point"),
    html("ul", { class: "shares" }, ...rows),
    ...(columns.ci_total_db ? [html("p", { class: "aside" }, "These are shares of the C/I, not of the total C/I.")] : []),
  ];
}

const unfolded = new Set();

/** A part of the card that stays open from one beam to the next. */
export function folded(title, ...content) {
  const details = html("details", {}, html("summary", {}, title), ...content);
  details.open = unfolded.has(title);
  details.addEventListener("toggle", () => unfolded[details.open ? "add" : "delete"](title));
  return details;
}

/** Line by line, at the beam's worst place. Pointing at a line tells how it is worked out. */
function budget(beam) {
  const { budgets } = state.plan;
  if (!budgets?.places[beam]) return [];
  const pair = ({ label, unit, how, text }) => [
    html("dt", { title: how }, label),
    html("dd", {}, withUnit(text[beam], unit)),
  ];
  const place = html("p", { class: "aside" }, `At the beam’s worst place, ${budgets.places[beam]}`);
  const lines = html("dl", { class: "facts", id: "beam-budget" }, ...budgets.lines.flatMap(pair));
  return [folded("Link budget", place, lines)];
}

function cardDetails(beam) {
  const others = Object.keys(columns).filter((name) => ![...state.plan.keyFigures, "beam_id", "name"].includes(name));
  return [html("div", {}, ...interference(beam)), ...budget(beam), folded("All figures", facts(others, beam))];
}

/** The tools under the heading are the browser's. They stay in place, so that typing can go on. */
function showCard() {
  const [beam, count, top] = [state.selected, chosenBeams().length, byId("card-top")];
  const hadFocus = card.contains(document.activeElement);
  const title = beam === null ? `${count} beams` : titleOf(beam);
  const close = html("button", { type: "button", onclick: () => set("selected", null) }, "Close");
  top.firstChild.replaceChildren(...(count ? [html("header", {}, html("h3", {}, title), close)] : []));
  byId("card-facts").replaceChildren(...(beam === null ? [] : [facts(state.plan.keyFigures, beam)]));
  while (top.nextSibling) top.nextSibling.remove();
  if (beam !== null) card.append(...cardDetails(beam));
  card.hidden = !count;
  if (hadFocus && (!count || !card.contains(document.activeElement))) byId("map").focus({ preventScroll: true });
  tooltip.hidden = true;
  byId("announcer").textContent = beam === null ? (count ? title : "") :
    `${title}. Edge ${figureOf("eoc_dbi", beam)}, C/I ${figureOf("ci_db", beam)}.`;
}

watch("plan", showCard);
watch("selected", showCard);
watch("hovered", () => (tooltip.hidden = true));
