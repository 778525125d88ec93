// From a map's own units to the degrees that it was drawn from, and back.

export const toDegrees = (view, point) => point.map((at, axis) => view.cornerDeg[axis] + at / view.unitsPerDeg[axis]);

export const toUnits = (view, degrees) => degrees.map((at, axis) => (at - view.cornerDeg[axis]) * view.unitsPerDeg[axis]);

/** A point of one of the plan's views, as the server takes it. */
export function toPlace(view, point) {
  return { [view.name === "ground" ? "lon_lat_deg" : "az_el_deg"]: toDegrees(view, point) };
}
