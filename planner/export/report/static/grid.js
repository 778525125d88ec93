// Lines at round numbers of degrees, closer together as the map zooms.

import { toDegrees, toUnits } from "./degrees.js";
import { setIfChanged } from "./dom.js";
import { widthOf } from "./lettering.js";

const GRID_PIXELS = 75; // between two lines, at the least
const STEPS_DEG = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60];

function spellLine(view, axis, lineDeg) {
  const spell = (angleDeg) => `${Number(Math.abs(angleDeg).toFixed(3))}°`;
  if (view.name === "satellite") return `${["az", "el"][axis]} ${lineDeg < 0 ? "−" : ""}${spell(lineDeg)}`;
  const angleDeg = axis ? lineDeg : lineDeg - 360 * Math.round(lineDeg / 360);
  return spell(angleDeg) + (angleDeg % 180 ? ["EW", "NS"][axis][Number(angleDeg < 0)] : "");
}

function linesOf(view, axis, { left, top, width, height, pixel }) {
  const leastDeg = (GRID_PIXELS * pixel) / Math.abs(view.unitsPerDeg[axis]);
  const stepDeg = STEPS_DEG.find((each) => each >= leastDeg) ?? 90;
  const ends = [[left, top], [left + width, top + height]].map((corner) => toDegrees(view, corner)[axis] / stepDeg);
  const first = Math.ceil(Math.min(...ends));
  return Array.from({ length: Math.floor(Math.max(...ends)) - first + 1 }, (_, index) => (first + index) * stepDeg)
    .filter((lineDeg) => !axis || Math.abs(lineDeg) <= 90)
    .map((lineDeg) => [Math.round(toUnits(view, [lineDeg, lineDeg])[axis]), spellLine(view, axis, lineDeg)]);
}

export function drawGrid(path, view, lettering) {
  const { frame } = lettering.camera;
  const { left, top, width, height } = frame;
  const [meridians, parallels] = [0, 1].map((axis) => linesOf(view, axis, frame));
  const lines = [...meridians.map(([x]) => `M${x} ${top}v${height}`), ...parallels.map(([y]) => `M${left} ${y}h${width}`)];
  setIfChanged(path, "d", lines.join(""));
  for (const [x, words] of meridians) lettering.write({ class: "tick" }, [x, top + height], words, [[0, -10]]);
  for (const [y, words] of parallels) lettering.write({ class: "tick" }, [left, y], words, [[4 + widthOf(words) / 2, 0]]);
}
