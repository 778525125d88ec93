// The map's controls: pointer, wheel, keys and buttons.

const HEAVY_BEAMS = 400; // with more, a moving map is a stretched picture until it comes to rest
const REST_MS = 140;
const DRAG_PIXELS = 5;
const KEY_PIXELS = 70;
const ZOOM_STEP = 1.6;

const map = byId("map");
const sheet = byId("sheet");
const heavy = ids.length > HEAVY_BEAMS;
for (const [name, each] of Object.entries(plan.views)) {
  each.node = byId(`view-${name}`);
  each.beams = [...each.node.querySelector(".beams").children];
  each.camera = new Camera(each);
}
let view = plan.views.ground;
let drawnFrame = null;
let restTimer = 0;
let printing = false;

function draw() {
  clearTimeout(restTimer);
  const { camera } = view;
  camera.size = printing ? PAPER_SIZE : { width: map.clientWidth || 1, height: map.clientHeight || 1 };
  drawnFrame = camera.frame;
  const { left, top, width, height } = drawnFrame;
  view.node.setAttribute("viewBox", `${left} ${top} ${width} ${height}`);
  sheet.style.transform = "";
  map.classList.toggle("zoomed", camera.zoom > 1);
  drawLabels(view);
}

function drawMoving() {
  set("hovered", null);
  if (!heavy) return draw();
  const { left, top, pixel } = view.camera.frame;
  const [x, y] = [(drawnFrame.left - left) / pixel, (drawnFrame.top - top) / pixel];
  sheet.style.transform = `translate(${x}px, ${y}px) scale(${drawnFrame.pixel / pixel})`;
  clearTimeout(restTimer);
  restTimer = setTimeout(draw, REST_MS);
}

function paint() {
  const name = byId("colour-by").value;
  paintBeams(view, plan.colourings[name]);
  drawSelection(view);
  for (const legend of document.querySelectorAll("[data-colouring]")) {
    legend.hidden = legend.dataset.colouring !== name;
  }
}

function showSelection() {
  if (state.selected !== null) view.camera.reveal(state.selected);
  drawSelection(view);
  draw();
}

function pixelOf(event) {
  const box = map.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/** Of the beams whose footprint holds the pointer, the one whose centre is nearest. */
function beamUnder(event) {
  const [x, y] = view.camera.toMap(...pixelOf(event));
  const point = Object.assign(view.node.createSVGPoint(), { x, y });
  let [nearest, least] = [null, Infinity];
  view.anchors.forEach(([centreX, centreY, room], beam) => {
    const distance = Math.hypot(x - centreX, y - centreY);
    // No footprint, however stretched at the horizon, reaches 20 times its width.
    if (distance < least && distance < 20 * room && view.beams[beam].isPointInFill(point)) {
      [nearest, least] = [beam, distance];
    }
  });
  return nearest;
}

const pointers = new Map();
let dragged = false;

function drag(event) {
  const [before, now] = [pointers.get(event.pointerId), pixelOf(event)];
  const [right, down] = [now[0] - before[0], now[1] - before[1]];
  if (!dragged && Math.hypot(right, down) < DRAG_PIXELS) return;
  dragged = true;
  map.classList.add("dragging");
  pointers.set(event.pointerId, now);
  view.camera.pan(-right / pointers.size, -down / pointers.size);
  const other = [...pointers.values()].find((pointer) => pointer !== now);
  if (other) {
    const span = ([x, y]) => Math.hypot(x - other[0], y - other[1]) || 1;
    view.camera.zoomBy(span(now) / span(before), (now[0] + other[0]) / 2, (now[1] + other[1]) / 2);
  }
  drawMoving();
}

function release(event) {
  pointers.delete(event.pointerId);
  map.classList.remove("dragging");
}

map.addEventListener("pointerdown", (event) => {
  if (event.button !== 0 || event.target.closest("button")) return;
  dragged = pointers.size > 0;
  pointers.set(event.pointerId, pixelOf(event));
  map.setPointerCapture(event.pointerId);
});
map.addEventListener("pointermove", (event) => {
  if (pointers.has(event.pointerId)) return drag(event);
  set("hovered", event.target.closest("button") ? null : beamUnder(event));
  map.classList.toggle("pointing", state.hovered !== null);
  showTooltip(state.hovered, pixelOf(event));
});
map.addEventListener("pointerup", (event) => {
  if (pointers.has(event.pointerId) && !dragged) set("selected", beamUnder(event));
  release(event);
});
map.addEventListener("pointercancel", release);
map.addEventListener("pointerleave", () => set("hovered", null));

// A wheel that is already scrolling the page goes on doing so when the map comes under it.
let lastScrollMs = -Infinity;
addEventListener("wheel", (event) => {
  if (!event.defaultPrevented) lastScrollMs = event.timeStamp;
});
map.addEventListener("wheel", (event) => {
  const spent = event.deltaY > 0 && view.camera.zoom <= 1;
  if (!event.ctrlKey && (spent || event.timeStamp - lastScrollMs < 250)) return;
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
  const factor = 2 ** -Math.max(-1, Math.min(pixels / 300, 1));
  const least = event.ctrlKey ? 0 : 1 / view.camera.zoom;
  view.camera.zoomBy(factor < 1 ? Math.max(factor, least) : factor, ...pixelOf(event));
  drawMoving();
}, { passive: false });

function step(by) {
  const { listed, selected } = state;
  const place = listed.indexOf(selected);
  if (listed.length) set("selected", listed.at(place < 0 ? Math.min(by, 0) : (place + by) % listed.length));
}

const moves = {
  ArrowLeft: (camera) => camera.pan(-KEY_PIXELS, 0),
  ArrowRight: (camera) => camera.pan(KEY_PIXELS, 0),
  ArrowUp: (camera) => camera.pan(0, -KEY_PIXELS),
  ArrowDown: (camera) => camera.pan(0, KEY_PIXELS),
  "+": (camera) => camera.zoomBy(ZOOM_STEP),
  "=": (camera) => camera.zoomBy(ZOOM_STEP),
  "-": (camera) => camera.zoomBy(1 / ZOOM_STEP),
  0: (camera) => camera.fit(),
};

function move(key) {
  moves[key](view.camera);
  drawMoving();
}

map.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const by = { n: 1, p: -1 }[event.key.toLowerCase()];
  if (by) step(by);
  else if (event.key in moves) move(event.key);
  else return;
  event.preventDefault();
});
for (const [id, key] of [["zoom-in", "+"], ["zoom-out", "-"], ["zoom-fit", "0"]]) {
  byId(id).addEventListener("click", () => move(key));
}

const viewButtons = document.querySelectorAll("[data-view]");
for (const button of viewButtons) {
  button.addEventListener("click", () => {
    for (const other of viewButtons) other.setAttribute("aria-pressed", other === button);
    const { size } = view.camera;
    view.node.classList.add("off");
    view = plan.views[button.dataset.view];
    view.node.classList.remove("off");
    view.camera.size = size;
    paint();
    drawHover(view);
    showSelection();
  });
}
byId("colour-by").addEventListener("change", paint);

watch("selected", showSelection);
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
sheet.classList.toggle("heavy", heavy);
new ResizeObserver(draw).observe(map);
draw();
