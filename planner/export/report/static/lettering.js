// Labels of a fixed size on a map. Each takes its room, and one that finds no room is left out.

import { patch, setIfChanged, svg } from "./dom.js";

const LINE_PIXELS = 14;
const GAP_PIXELS = 1.5;
const DOT_PIXELS = 3;
// Where a name may stand, from the best place on: to the side and down, in half its size.
const BESIDE = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -0.8], [1, 0.8], [-1, -0.8], [-1, 0.8]];

const ruler = document.createElement("canvas").getContext("2d");
const widths = new Map();

/** In pixels, and wide enough for bold type too. */
export function widthOf(words) {
  if (!widths.size) ruler.font = `600 11px ${getComputedStyle(document.body).fontFamily}`;
  if (!widths.has(words)) widths.set(words, ruler.measureText(words).width);
  return widths.get(words);
}

/** Its points are in map units, and its boxes in the pixels of an endless map. */
export class Lettering {
  /** `covers` are the elements that lie over the map's element. */
  constructor(camera, element, covers) {
    this.camera = camera;
    const { left, top, pixel } = camera.frame;
    [this.pixel, this.left, this.top] = [pixel, left / pixel, top / pixel];
    this.nodes = [];
    const origin = element.getBoundingClientRect();
    this.boxes = covers.map((cover) => cover.getBoundingClientRect()).map(({ x, y, width, height }) =>
      [this.left + x - origin.x + width / 2, this.top + y - origin.y + height / 2, width / 2, height / 2]);
  }

  isFree([x, y, halfWidth, halfHeight]) {
    const { width, height } = this.camera.size;
    const isInside = x - halfWidth > this.left && x + halfWidth < this.left + width &&
      y - halfHeight > this.top && y + halfHeight < this.top + height;
    return isInside && !this.boxes.some((box) =>
      Math.abs(box[0] - x) < box[2] + halfWidth && Math.abs(box[1] - y) < box[3] + halfHeight);
  }

  boxOf([x, y], words, [right, down]) {
    return [x / this.pixel + right, y / this.pixel + down, widthOf(words) / 2 + GAP_PIXELS, LINE_PIXELS / 2];
  }

  /** Write it, whatever is there. */
  force(attributes, point, words, shift = [0, 0]) {
    const box = this.boxOf(point, words, shift);
    this.boxes.push(box);
    this.nodes.push(svg("text", { ...attributes, x: box[0].toFixed(1), y: box[1].toFixed(1) }, words));
  }

  /** At the first of these shifts that has room. Tells whether one had. */
  write(attributes, point, words, shifts = [[0, 0]]) {
    const shift = shifts.find((each) => this.isFree(this.boxOf(point, words, each)));
    if (shift) this.force(attributes, point, words, shift);
    return Boolean(shift);
  }

  /** Beside a mark of this radius, which then has its room too. */
  name(attributes, point, words, radius = DOT_PIXELS) {
    const [across, down] = [widthOf(words) / 2 + radius + 2, LINE_PIXELS / 2 + radius];
    const isWritten = this.write(attributes, point, words, BESIDE.map(([x, y]) => [x * across, y * down]));
    if (isWritten) this.boxes.push([point[0] / this.pixel, point[1] / this.pixel, radius, radius]);
    return isWritten;
  }

  hasRoomForDot([x, y]) {
    return this.isFree([x / this.pixel, y / this.pixel, DOT_PIXELS - 1, DOT_PIXELS - 1]);
  }

  mark(kind, [x, y], r) {
    this.nodes.push(svg("circle", { class: kind, cx: (x / this.pixel).toFixed(1), cy: (y / this.pixel).toFixed(1), r }));
  }

  drawIn(group) {
    setIfChanged(group, "transform", `scale(${this.pixel})`);
    patch(group, this.nodes);
  }
}
