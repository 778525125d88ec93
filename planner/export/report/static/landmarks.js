// The names of towns and sites on a map.

import { byId } from "./dom.js";

const TOWN_PIXELS = 62; // a town is named once its prominence is this long on the screen
const MAJOR_PIXELS = 110; // and then it goes before the beams' numbers
const SITE_PIXELS = 5;
const MOST_SITE_NAMES = 80;
const LONGEST_NAME = 28;

let [townsText, townsRead] = ["", null];

/** { names, prominenceKm, points }, with the points of each view. The most prominent is first. */
export function planTowns() {
  const text = byId("towns-data").textContent;
  if (text !== townsText) [townsText, townsRead] = [text, JSON.parse(text)];
  return townsRead;
}

export const shortened = (name) => (name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name);

/** The `major` towns, or else the others that the zoom allows. */
export function nameTowns(lettering, view, towns, major) {
  const [least, most] = major ? [MAJOR_PIXELS, Infinity] : [TOWN_PIXELS, MAJOR_PIXELS];
  for (const [town, point] of towns.points[view.name].entries()) {
    const pixels = (towns.prominenceKm[town] * view.unitsPerKm) / lettering.pixel;
    if (pixels < least) break;
    if (pixels >= most || !point || !lettering.hasRoomForDot(point)) continue;
    const name = towns.names[town];
    if (lettering.name({ class: "town", "data-town": name }, point, name)) lettering.mark("town", point, 2.2);
  }
}

/** Where there are very many in view, names would hide the sites, so they wait for a closer look. */
export function nameSites(lettering, points, sites) {
  const shown = [...points.keys()].filter((site) => points[site] && lettering.camera.shows(points[site]));
  const unserved = shown.filter((site) => sites.statuses[site] !== "served");
  for (const site of shown.length > MOST_SITE_NAMES ? unserved.slice(0, MOST_SITE_NAMES / 4) : shown) {
    const attributes = { class: sites.statuses[site] === "served" ? "site" : "site left-out", "data-site": sites.names[site] };
    lettering.name(attributes, points[site], shortened(sites.names[site]), SITE_PIXELS);
  }
}
