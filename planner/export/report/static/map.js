// The map: which view is on show, its colours, and picking a beam on it.

import { Camera, PAPER_SIZE } from "./camera.js";
import { byId, setIfChanged } from "./dom.js";
import { pixelIn, steer } from "./gestures.js";
import { drawHover, drawLabels, drawSelection, paintBeams } from "./marks.js";
import { chosenBeams, ids, isNarrow, set, state, watch } from "./plan.js";
import { showTooltip } from "./card.js";

const HEAVY_BEAMS = 400; // with more, a moving map is a stretched picture until it comes to rest
const REST_MS = 140;
const FOUND_ZOOM = 3;

export const map = byId("map");
export let view = null;
const sheet = byId("sheet");
const cameras = {};
let drawnFrame = null;
let restTimer = 0;
let printing = false;

function draw() {
  clearTimeout(restTimer);
  if (!view) return;
  const { camera } = view;
  camera.size = printing ? PAPER_SIZE : { width: map.clientWidth || 1, height: map.clientHeight || 1 };
  drawnFrame = camera.frame;
  const { left, top, width, height } = drawnFrame;
  setIfChanged(view.node, "viewBox", `${left} ${top} ${width} ${height}`);
  sheet.style.transform = "";
  map.classList.toggle("zoomed", camera.zoom > 1);
  drawLabels(view);
  const isWhole = (view.sitesBox ?? []).every((corner) => camera.shows(corner));
  byId("sites-outside")?.toggleAttribute("hidden", isWhole || camera.zoom > 1);
}

/** Bring a point near enough to see what is round it. For one that lies too far off, show the whole plan. */
export function goTo(point) {
  const { camera } = view;
  const isSeenAt = (zoom) => {
    camera.zoomBy(zoom / camera.zoom);
    camera.moveTo(...point);
    return camera.shows(point);
  };
  if (![Math.max(camera.zoom, FOUND_ZOOM), 1].some(isSeenAt)) camera.fit();
  draw();
}

function drawMoving() {
  set("hovered", null);
  if (ids.length <= HEAVY_BEAMS) return draw();
  const { left, top, pixel } = view.camera.frame;
  const [x, y] = [(drawnFrame.left - left) / pixel, (drawnFrame.top - top) / pixel];
  sheet.style.transform = `translate(${x}px, ${y}px) scale(${drawnFrame.pixel / pixel})`;
  clearTimeout(restTimer);
  restTimer = setTimeout(draw, REST_MS);
}

/** A choice that is no colouring of the beams is a continuous map, which leaves them hollow. */
function paint() {
  const name = byId("colour-by").value;
  paintBeams(view, state.plan.colourings[name]);
  drawSelection(view);
  for (const legend of document.querySelectorAll("[data-colouring]")) {
    legend.hidden = legend.dataset.colouring !== name;
  }
}

function showSelection(_, how) {
  if (state.selected !== null && !how?.stayPut) view.camera.reveal(state.selected);
  drawSelection(view);
  draw();
  const chosen = new Set(chosenBeams());
  document.querySelectorAll(".allocation g").forEach((column, beam) => column.classList.toggle("selected", chosen.has(beam)));
}

/** Where the pointer is, in map units. */
export function pointOf(event) {
  return view.camera.toMap(...pixelIn(map, event));
}

export const beamUnder = (event) => beamAt(pointOf(event));

/** Of the beams whose footprint holds the point, the one whose centre is nearest. A narrow one wins. */
export function beamAt([x, y]) {
  const point = Object.assign(view.node.createSVGPoint(), { x, y });
  let [nearest, least] = [null, Infinity];
  view.anchors.forEach(([centreX, centreY, room], beam) => {
    const distance = Math.hypot(x - centreX, y - centreY);
    const rank = isNarrow(beam) ? distance : distance + view.width;
    // No footprint, however stretched at the horizon, reaches 20 times its width.
    if (rank < least && distance < 20 * room && view.beams[beam].isPointInFill(point)) {
      [nearest, least] = [beam, rank];
    }
  });
  return nearest;
}

function step(by) {
  const { listed, selected } = state;
  const place = listed.indexOf(selected);
  if (listed.length) set("selected", listed.at(place < 0 ? Math.min(by, 0) : (place + by) % listed.length));
}

/** Only the beams on show carry their ids, so that each id is in the page once. */
function chooseView(name) {
  if (view && view.name !== name) {
    for (const path of view.beams) path.removeAttribute("data-beam-id");
    view.node.classList.add("off");
  }
  const node = byId(`view-${name}`);
  view = { ...state.plan.views[name], name, node, beams: [...node.querySelector(".beams").children] };
  view.camera = cameras[name] = new Camera(view, cameras[name]);
  view.beams.forEach((path, beam) => setIfChanged(path, "data-beam-id", ids[beam]));
  node.classList.remove("off");
  drawHover(view);
}

export const mapHooks = {
  camera: () => view.camera,
  moved: drawMoving,
  tap: (event) => set("selected", beamUnder(event)),
  hover(event) {
    set("hovered", event.target.closest("button") ? null : beamUnder(event));
    map.classList.toggle("pointing", state.hovered !== null);
    showTooltip(state.hovered, pixelIn(map, event));
  },
};
steer(map, mapHooks);
map.addEventListener("pointerleave", () => set("hovered", null));
map.addEventListener("keydown", (event) => {
  const by = { n: 1, p: -1 }[event.key.toLowerCase()];
  if (!by || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  step(by);
});

const viewButtons = document.querySelectorAll("[data-view]");
for (const button of viewButtons) {
  button.addEventListener("click", () => {
    for (const other of viewButtons) other.setAttribute("aria-pressed", other === button);
    const { size } = view.camera;
    chooseView(button.dataset.view);
    view.camera.size = size;
    paint();
    showSelection();
  });
}
byId("colour-by").addEventListener("change", paint);

watch("plan", () => {
  sheet.classList.toggle("heavy", ids.length > HEAVY_BEAMS);
  chooseView(view?.name ?? "ground"); // the table then lists the beams, which draws them
});
watch("selected", showSelection);
watch("found", draw);
watch("hovered", () => drawHover(view));
watch("listed", () => {
  paint();
  draw();
});
for (const type of ["beforeprint", "afterprint"]) {
  addEventListener(type, () => {
    printing = type === "beforeprint";
    draw();
  });
}
new ResizeObserver(draw).observe(map);
