// Which part of one view is on show. Map units are those of its SVG; pixels are the screen's.

export const PAPER_SIZE = { width: 680, height: 530 };
const LEAST_ZOOM = 0.6;

export class Camera {
  /** It goes on from where an `earlier` camera over the same area was. */
  constructor(view, earlier) {
    this.view = view;
    this.size = earlier?.size ?? PAPER_SIZE;
    const smallest = view.anchors.reduce((least, [, , room]) => Math.min(least, room), Infinity);
    this.mostZoom = Math.max(20, Math.max(view.width, view.height) / Math.max(smallest, 100));
    this.fit();
    if (!earlier || earlier.view.area !== view.area) return;
    this.zoom = earlier.zoom;
    this.x = earlier.x * (view.width / earlier.view.width);
    this.y = earlier.y * (view.height / earlier.view.height);
  }

  fit() {
    this.x = this.view.width / 2;
    this.y = this.view.height / 2;
    this.zoom = 1;
  }

  /** Map units in a pixel. */
  get pixel() {
    const { view, size } = this;
    return Math.max(view.width / size.width, view.height / size.height) / this.zoom;
  }

  /** What is on show, in map units. */
  get frame() {
    const { pixel } = this;
    const [width, height] = [this.size.width * pixel, this.size.height * pixel];
    return { left: this.x - width / 2, top: this.y - height / 2, width, height, pixel };
  }

  toMap(x, y) {
    const { left, top, pixel } = this.frame;
    return [left + x * pixel, top + y * pixel];
  }

  shows([x, y], marginPixels = 0) {
    const { width, height, pixel } = this.frame;
    const margin = marginPixels * pixel;
    return Math.abs(x - this.x) < width / 2 - margin && Math.abs(y - this.y) < height / 2 - margin;
  }

  moveTo(x, y) {
    this.x = Math.min(Math.max(x, 0), this.view.width);
    this.y = Math.min(Math.max(y, 0), this.view.height);
  }

  pan(rightPixels, downPixels) {
    this.moveTo(this.x + rightPixels * this.pixel, this.y + downPixels * this.pixel);
  }

  /** Zoom about a pixel, which keeps its place on the map. */
  zoomBy(factor, x = this.size.width / 2, y = this.size.height / 2) {
    const before = this.toMap(x, y);
    this.zoom = Math.min(Math.max(this.zoom * factor, LEAST_ZOOM), this.mostZoom);
    const after = this.toMap(x, y);
    this.moveTo(this.x + before[0] - after[0], this.y + before[1] - after[1]);
  }

  /** Move only if the beam is off the map, or too small to make out. */
  reveal(beam) {
    const [x, y, room] = this.view.anchors[beam];
    const small = room / this.pixel < 14;
    if (small) this.zoomBy((44 * this.pixel) / Math.max(room, 1));
    if (small || !this.shows([x, y], 12)) this.moveTo(x, y);
  }
}
