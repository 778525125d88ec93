// Selecting, moving, adding and deleting beams, by pointer and by keys.

import { toPlace } from "../report/degrees.js";
import { byId, svg } from "../report/dom.js";
import { beamUnder, map, mapHooks, pointOf, view } from "../report/map.js";
import { choose, chosenBeams, ids, set, state } from "../report/plan.js";
import { canEdit, edit, editsWaiting, on } from "./session.js";

const NUDGE = 0.1; // of the beam's diameter
const FINE_NUDGE = 0.01;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const TOOLS = { adding: byId("add-beam"), selecting: byId("select-several") };
let tool = "";

export const chosenIds = () => chosenBeams().map((beam) => ids[beam]);

function takeTool(name) {
  tool = name;
  for (const [each, button] of Object.entries(TOOLS)) {
    button.setAttribute("aria-pressed", each === tool);
    map.classList.toggle(each, each === tool);
  }
  TOOLS.adding.textContent = tool === "adding" ? "Click a place" : "Add a beam";
}

function addAt(point) {
  takeTool("");
  edit({ kind: "add", ...toPlace(view, point) });
}

/** Copies of the footprints follow the pointer, and stay until the answer has come. */
function carryBeams(press, grabbed) {
  const beams = chosenBeams().includes(grabbed) ? chosenBeams() : [grabbed];
  const [grabbedIn, from] = [view, pointOf(press)];
  const moved = { kind: "move", beam_id: ids[grabbed], beam_ids: beams.map((beam) => ids[beam]) };
  const copy = (path) => svg("path", { class: "ghost", d: path.getAttribute("d"), color: path.getAttribute("color") });
  const ghost = svg("g", {}, ...beams.map((beam) => copy(view.beams[beam])));
  const shift = (event) => pointOf(event).map((at, axis) => at - from[axis]);
  return {
    move(event) {
      set("hovered", null);
      ghost.setAttribute("transform", `translate(${shift(event).join(" ")})`);
      if (!ghost.isConnected) grabbedIn.node.append(ghost);
    },
    async drop(event) {
      const centre = shift(event).map((by, axis) => grabbedIn.anchors[grabbed][axis] + by);
      const done = edit({ ...moved, ...toPlace(grabbedIn, centre) });
      choose(moved.beam_ids.map((id) => ids.indexOf(id)).filter((beam) => beam >= 0), { stayPut: true });
      await done;
      ghost.remove();
    },
    cancel: () => ghost.remove(),
  };
}

/** The beams whose centres are in the box join the selection. */
function drawBox(press) {
  const [[x, y], box] = [pointOf(press), svg("path", { class: "box" })];
  return {
    move(event) {
      const [toX, toY] = pointOf(event);
      box.setAttribute("d", `M${x} ${y}H${toX}V${toY}H${x}z`);
      view.node.append(box);
    },
    drop(event) {
      const [toX, toY] = pointOf(event);
      const holds = ([atX, atY]) => (atX - x) * (atX - toX) <= 0 && (atY - y) * (atY - toY) <= 0;
      choose([...new Set([...chosenBeams(), ...state.listed.filter((beam) => holds(view.anchors[beam]))])], { stayPut: true });
      box.remove();
      takeTool("");
    },
    cancel: () => box.remove(),
  };
}

mapHooks.grab = (press) => {
  if (tool === "adding" || press.shiftKey) return null;
  const beam = beamUnder(press);
  const isBox = press.ctrlKey || press.metaKey || (tool === "selecting" && !state.group.includes(beam));
  return isBox ? drawBox(press) : beam !== null && canEdit() ? carryBeams(press, beam) : null;
};

mapHooks.tap = (event) => {
  if (tool === "adding") return addAt(pointOf(event));
  const [beam, chosen] = [beamUnder(event), chosenBeams()];
  if (!(tool || event.shiftKey || event.ctrlKey || event.metaKey)) set("selected", beam);
  else if (beam !== null) choose(chosen.includes(beam) ? chosen.filter((each) => each !== beam) : [...chosen, beam]);
};

function editForKey({ key, shiftKey }) {
  const beam_ids = chosenIds();
  if (!beam_ids.length) return null;
  if (key === "Delete" || key === "Backspace") return { kind: "delete", beam_ids };
  const east_north = ARROWS[key]?.map((part) => part * (shiftKey ? FINE_NUDGE : NUDGE));
  return east_north ? { kind: "nudge", beam_ids, east_north } : null;
}

// Before the map's own listener, which would pan on an arrow key.
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") takeTool("");
  const isDelete = event.key === "Delete" && !event.target.closest("input, select, textarea, dialog, #world");
  if (event.altKey || (event.target !== map && !isDelete)) return;
  const isA = event.key.toLowerCase() === "a";
  if (event.ctrlKey || event.metaKey) return isA && (event.preventDefault(), choose(state.listed));
  const isAdd = isA || (tool === "adding" && event.key === "Enter");
  const step = tool === "adding" ? null : editForKey(event);
  if (!isAdd && !step) return;
  event.preventDefault();
  if (event.repeat && (editsWaiting || step?.kind !== "nudge")) return;
  if (isAdd) addAt([view.camera.x, view.camera.y]);
  else edit(step);
}, { capture: true });

for (const [name, button] of Object.entries(TOOLS)) {
  button.addEventListener("click", () => {
    takeTool(tool === name ? "" : name);
    if (tool) map.focus();
  });
}
for (const [id, kind] of Object.entries({ "fill-gaps": "fill_gaps", "choose-cells": "choose_cells", allocate: "allocate" })) {
  byId(id).addEventListener("click", () => edit({ kind }));
}
on("shown", ({ work, hasGaps }) => {
  byId("lay-out").disabled = !work.draft;
  byId("fill-gaps").disabled = !hasGaps;
  byId("stale").hidden = !work.draft?.allocation_is_stale;
});
