// The map of the world, on which the user draws the outline of the service area or the narrow area.

import { Camera } from "../report/camera.js";
import { toDegrees, toUnits } from "../report/degrees.js";
import { byId, svg } from "../report/dom.js";
import { pixelIn, steer } from "../report/gestures.js";
import { drawGrid } from "../report/grid.js";
import { nameSites, nameTowns } from "../report/landmarks.js";
import { Lettering } from "../report/lettering.js";
import { state } from "../report/plan.js";
import { uploadOutline } from "./files.js";
import { labelOf, readForm, setSource, submit } from "./form.js";
import { get } from "./server.js";
import { showProblem, showRefusal } from "./status.js";

const GRAB_PIXELS = 14;
const BEYOND_180 = 1 / 4; // of the world is shown again in the east, for an outline across 180°
const FINEST_UNITS = 100;

const element = byId("world");
let world = null;
let camera = null;
let corners = []; // in the map's units
let drawnFor = "area";
let sitePoints = [];

export async function loadWorld() {
  if (world) return;
  const found = await get("world");
  if (!found || world) return;
  world = { ...found, name: "world", width: found.width * (1 + BEYOND_180), anchors: [[0, 0, FINEST_UNITS]] };
  const layer = (kind) => svg("path", { class: kind, d: found[kind] });
  const copy = (turns) => svg("g", { transform: `translate(${turns * found.width})` }, layer("land"), layer("states"));
  byId("world-land").append(...[-1, 0, 1].map(copy));
  camera = new Camera(world);
  lookAt([10, 80], [10, -60]);
}

function measure() {
  camera.size = { width: element.clientWidth || 1, height: element.clientHeight || 1 };
}

function lookAt(...cornersDeg) {
  const [[left, top], [right, bottom]] = cornersDeg.map((degrees) => toUnits(world, degrees));
  measure();
  camera.fit();
  camera.zoomBy(camera.pixel / Math.max((right - left) / camera.size.width, (bottom - top) / camera.size.height));
  camera.moveTo(left + right < 0 ? (left + right) / 2 + 360 * world.unitsPerDeg[0] : (left + right) / 2, (top + bottom) / 2);
  draw();
}

/** The plan's own map of the ground, moved and scaled to its place in the world. */
function showPlan(ground) {
  const [left, top] = toUnits(world, ground.cornerDeg);
  const scale = ground.unitsPerDeg.map((units, axis) => world.unitsPerDeg[axis] / units);
  const x = left + (left + (scale[0] * ground.width) / 2 < 0 ? 360 * world.unitsPerDeg[0] : 0);
  const layers = ["beams", "outline", "marks"].map((layer) => byId(`${layer}-ground`).cloneNode(true));
  byId("world-plan").setAttribute("transform", `translate(${x} ${top}) scale(${scale.join(" ")})`);
  byId("world-plan").replaceChildren(...layers);
  for (const node of byId("world-plan").querySelectorAll("*")) ["id", "data-beam-id"].forEach((name) => node.removeAttribute(name));
  sitePoints = (state.plan.sites?.points.ground ?? []).map((point) => point && [x + scale[0] * point[0], top + scale[1] * point[1]]);
}

function drawLandmarks() {
  const lettering = new Lettering(camera, element, [byId("drawing"), element.querySelector(".zoom")]);
  if (document.body.matches(".drawing")) {
    drawGrid(element.querySelector(".grid"), world, lettering);
    nameSites(lettering, sitePoints, state.plan?.sites);
    const turn = 360 * world.unitsPerDeg[0];
    const points = world.towns.points.world.map(([x, y]) => [x + turn * Math.round((camera.x - x) / turn), y]);
    for (const major of [true, false]) nameTowns(lettering, world, { ...world.towns, points: { world: points } }, major);
  }
  lettering.drawIn(element.querySelector(".labels"));
}

function draw() {
  if (!camera) return;
  measure();
  const { left, top, width, height, pixel } = camera.frame;
  element.querySelector("svg").setAttribute("viewBox", `${left} ${top} ${width} ${height}`);
  drawLandmarks();
  const outline = corners.length ? [svg("path", { d: `M${corners.join(" ")}z` })] : [];
  const dots = corners.map(([cx, cy]) => svg("circle", { cx, cy, r: 5 * pixel }));
  byId("world-outline").replaceChildren(...outline, ...dots);
  byId("drawing-done").disabled = corners.length < 3;
  byId("drawing-back").disabled = !corners.length;
}

function pointOf(event) {
  const [x, y] = camera.toMap(...pixelIn(element, event));
  return [x, Math.min(Math.max(y, 0), world.height)];
}

function cornerUnder(event) {
  const [x, y] = pointOf(event);
  return corners.findIndex((corner) => Math.hypot(corner[0] - x, corner[1] - y) < GRAB_PIXELS * camera.pixel);
}

function setCorners(points) {
  corners = points;
  draw();
}

async function begin({ target }) {
  showProblem("");
  await loadWorld();
  if (!world) return;
  document.body.classList.add("drawing");
  drawnFor = target.dataset.draw;
  byId("drawing-what").textContent = labelOf(drawnFor).toLowerCase();
  const ground = state.plan?.views.ground;
  if (ground) showPlan(ground);
  setCorners((readForm().files[drawnFor]?.corners ?? []).map((degrees) => toUnits(world, degrees)));
  const margin = drawnFor === "area" ? 0.3 : 0.05;
  if (ground) lookAt(...[-margin, 1 + margin].map((share) => toDegrees(ground, [share * ground.width, share * ground.height])));
  else lookAt([-170, 80], [190, -60]);
  element.focus();
}

function end() {
  document.body.classList.remove("drawing");
  byId("world-plan").replaceChildren();
  setCorners([]);
}

async function finish() {
  if (corners.length < 3) return;
  const degrees = corners.map((corner) => toDegrees(world, corner));
  const turnDeg = degrees.some(([lon]) => lon < -180) ? 360 : 0; // across 180°, longitudes run on to 360
  const rounded = degrees.map(([lon, lat]) => [lon + turnDeg, lat].map((each) => Number(each.toFixed(4))));
  const file = await uploadOutline(drawnFor, rounded).catch(showRefusal);
  if (!file) return;
  end();
  setSource(drawnFor, file);
  submit();
}

steer(element, {
  camera: () => camera,
  moved: draw,
  tap(event) {
    const corner = cornerUnder(event);
    if (corner === 0) finish();
    else if (corner < 0) setCorners([...corners, pointOf(event)]);
  },
  grab(press) {
    const [corner, before] = [cornerUnder(press), corners];
    const move = (event) => setCorners(before.with(corner, pointOf(event)));
    return corner < 0 ? null : { move, drop: move, cancel: () => document.body.matches(".drawing") && setCorners(before) };
  },
});

const removeLast = () => setCorners(corners.slice(0, -1));
const KEYS = { " ": () => setCorners([...corners, [camera.x, camera.y]]), Backspace: removeLast, Enter: finish, Escape: end };
element.addEventListener("keydown", (event) => {
  if (event.target !== element || !(event.key in KEYS)) return;
  event.preventDefault();
  KEYS[event.key]();
});
for (const button of document.querySelectorAll("[data-draw]")) button.addEventListener("click", begin);
byId("drawing-cancel").addEventListener("click", end);
byId("drawing-back").addEventListener("click", removeLast);
byId("drawing-done").addEventListener("click", finish);
new ResizeObserver(draw).observe(element);
