// What is drawn over the beams: labels at a fixed size, and the selected beam's interferers.

import { byId, patch, setIfChanged, svg } from "./dom.js";
import { drawGrid } from "./grid.js";
import { nameSites, nameTowns, planTowns, shortened } from "./landmarks.js";
import { Lettering, widthOf } from "./lettering.js";
import { chosenBeams, columns, ids, interferersOf, isNarrow, percent, state } from "./plan.js";

const MOST_LABELS = 700;
const HOLLOW_COLOUR = "#1b253066";
const SHARE_PIXELS = 44; // in a narrower beam, only a share that matters is written
const ASIDE = [[0, 0], [0, 8], [0, -8], [0, 15], [0, -15], [16, 0], [-16, 0], [0, 28], [0, -28]];

/** The beam's name where there is room for it, else its number, else nothing. */
function labelOf(beam, roomPixels) {
  const fits = (text) => text && roomPixels > 6 + widthOf(text);
  return [columns.name?.values[beam], ids[beam]].find(fits);
}

function labelSelection(lettering, { anchors }) {
  for (const { beam, share } of interferersOf(state.selected)) {
    const matters = share >= 0.01 || anchors[beam][2] / lettering.pixel > SHARE_PIXELS;
    const hasShare = matters && lettering.write({ class: "share" }, anchors[beam], percent(share), [[0, 7], [0, 21], [0, -21]]);
    lettering.force({ class: "strong" }, anchors[beam], ids[beam], [0, hasShare ? -7 : 0]);
  }
  if (state.selected !== null) lettering.write({ class: "strong" }, anchors[state.selected], ids[state.selected], ASIDE);
}

/** A label steps aside within its beam, if it must. Narrow beams have less room, so they go first. */
function labelBeams(lettering, { anchors, camera }) {
  const marked = new Set([state.selected, ...interferersOf(state.selected).map(({ beam }) => beam)]);
  const roomOf = (beam) => anchors[beam][2] / lettering.pixel;
  const beams = state.listed.filter((beam) => !marked.has(beam) && camera.shows(anchors[beam]) && labelOf(beam, roomOf(beam)));
  if (beams.length > MOST_LABELS) return;
  const attributes = { class: state.selected === null ? "" : "faint" };
  for (const beam of beams.sort((one, other) => isNarrow(other) - isNarrow(one))) {
    const shifts = ASIDE.filter((shift) => Math.hypot(...shift) < 0.4 * roomOf(beam));
    lettering.write(attributes, anchors[beam], labelOf(beam, roomOf(beam)), shifts);
  }
}

/** What matters most takes its room first. */
export function drawLabels(view) {
  const lettering = new Lettering(view.camera, byId("map"), [byId("find"), byId("map").querySelector(".zoom")]);
  const { sites } = state.plan;
  const found = state.found?.points[view.name];
  for (const point of view.boresights) lettering.force({ class: "boresight" }, point, "+");
  if (found) {
    lettering.mark("found", found, 6);
    const town = state.found.kind.startsWith("town") ? { "data-town": state.found.name } : {};
    lettering.name({ class: "found", ...town }, found, shortened(state.found.name), 8);
  }
  labelSelection(lettering, view);
  drawGrid(view.node.querySelector(".grid"), view, lettering);
  if (sites) nameSites(lettering, sites.points[view.name], sites);
  nameTowns(lettering, view, planTowns(), true);
  labelBeams(lettering, view);
  nameTowns(lettering, view, planTowns(), false);
  lettering.drawIn(view.node.querySelector(".labels"));
}

export function drawSelection(view) {
  const { selected } = state;
  const outline = (kind, beam) => {
    const copy = view.beams[beam].cloneNode();
    copy.removeAttribute("data-beam-id");
    copy.setAttribute("class", kind);
    return copy;
  };
  const point = (beam) => view.anchors[beam].slice(0, 2).join(" ");
  const marks = interferersOf(selected).flatMap(({ beam, share }) => [
    outline("interferer", beam),
    svg("path", {
      class: "link",
      d: `M${point(beam)}L${point(selected)}`,
      style: `stroke-width: ${0.75 + 6 * share}`,
    }),
  ]);
  const hasInterferers = marks.length > 0;
  marks.push(...chosenBeams().map((beam) => outline("selected", beam)));
  const side = Math.max(view.width, view.height);
  const everywhere = `M${-4 * side} ${-4 * side}h${9 * side}v${9 * side}h${-9 * side}z`;
  if (hasInterferers) marks.unshift(svg("path", { class: "veil", d: everywhere }));
  patch(view.node.querySelector(".outlines"), marks);
}

export function drawHover(view) {
  const d = state.hovered === null ? "" : view.beams[state.hovered].getAttribute("d");
  view.node.querySelector(".hovered").setAttribute("d", d);
}

export function paintBeams(view, colouring) {
  const listed = new Set(state.listed);
  setIfChanged(view.beams[0].parentNode, "fill-opacity", colouring?.opacity ?? 0);
  view.beams.forEach((path, beam) => {
    const colour = colouring ? colouring.colours[colouring.keys[beam]] : HOLLOW_COLOUR;
    setIfChanged(path, "color", colour);
    path.classList.toggle("dimmed", !listed.has(beam));
  });
}
