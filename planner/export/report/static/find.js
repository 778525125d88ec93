// The search box on the map. A match is a beam, or a place with its point in each view.

import { offerMatches } from "./combobox.js";
import { toUnits } from "./degrees.js";
import { byId } from "./dom.js";
import { planTowns } from "./landmarks.js";
import { beamAt, goTo, view } from "./map.js";
import { allBeams, columns, ids, set, state, titleOf } from "./plan.js";

const MOST_MATCHES = 8;
const ANGLE = String.raw`([-+−]?\d+(?:\.\d+)?)\s*°?\s*([NSEW]?)`;
const PAIR = new RegExp(String.raw`^${ANGLE}(?:\s*[,;]\s*|\s+)${ANGLE}$`, "i");

const findBox = byId("find");
const plainly = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

function findBeams(text) {
  const id = text.match(/^(?:beam\s*|#)?(\d+)$/i)?.[1];
  const isMatch = (beam) => ids[beam] === id || plainly(columns.name?.values[beam] ?? "").includes(plainly(text));
  return allBeams.filter(isMatch).map((beam) => ({ name: titleOf(beam), kind: "beam", beamId: ids[beam] }));
}

function findAmong(places, kind, text) {
  const starts = (places?.names ?? []).map((name) => plainly(name).indexOf(plainly(text)));
  const rows = [...starts.keys()].filter((row) => starts[row] >= 0).sort((a, b) => Boolean(starts[a]) - Boolean(starts[b]));
  const pointsOf = (row) => Object.fromEntries(Object.entries(places.points).map(([name, all]) => [name, all[row]]));
  return rows.slice(0, MOST_MATCHES).map((row) => ({ name: places.names[row], kind, points: pointsOf(row) }));
}

/** Without letters for the hemispheres, either number may be the latitude. The nearer place is first. */
function readCoordinates(text) {
  const [, ...parts] = text.toUpperCase().match(PAIR) ?? [];
  if (!parts.length) return [];
  const angles = [0, 2].map((at) => [Number(parts[at].replace("−", "-")) * (/[SW]/.test(parts[at + 1]) ? -1 : 1), parts[at + 1]]);
  const { ground } = state.plan.views;
  const away = ({ points }) => Math.hypot(points.ground[0] - ground.width / 2, points.ground[1] - ground.height / 2);
  return [angles, angles.toReversed()]
    .filter(([[, east], [latDeg, north]]) => !/[NS]/.test(east) && !/[EW]/.test(north) && Math.abs(latDeg) <= 90)
    .map(([[lonDeg], [latDeg]]) => {
      const turnsDeg = 360 * Math.round((ground.cornerDeg[0] + 90 - lonDeg) / 360);
      const name = `${Math.abs(latDeg)}°${latDeg < 0 ? "S" : "N"}, ${Math.abs(lonDeg)}°${lonDeg < 0 ? "W" : "E"}`;
      return { name, kind: "coordinates", points: { ground: toUnits(ground, [lonDeg + turnsDeg, latDeg]) } };
    })
    .sort((one, other) => away(one) - away(other));
}

/** The report has only what it holds. The browser's page asks its server instead. */
export const findHooks = {
  places: (text) => [...readCoordinates(text), ...findAmong(state.plan.sites, "site", text), ...findAmong(planTowns(), "town", text)],
  beamOf: (place) => beamAt(place.points[view.name]),
};

export function showPlace(place) {
  if (!place.points[view.name]) document.querySelector("[data-view='ground']").click();
  set("selected", findHooks.beamOf(place));
  set("found", place);
  goTo(place.points[view.name]);
}

async function findAll(typed) {
  const text = typed.trim();
  findBox.setCustomValidity("");
  if (!text) set("found", null);
  return text ? [...findBeams(text).slice(0, MOST_MATCHES / 2), ...(await findHooks.places(text))].slice(0, MOST_MATCHES) : [];
}

offerMatches(findBox, findAll, (match) => {
  if (!match) {
    findBox.setCustomValidity(findBox.value.trim() && "No town, site or beam has that name.");
    return findBox.reportValidity();
  }
  findBox.value = match.name;
  if (!match.beamId) return showPlace(match);
  set("found", null);
  set("selected", ids.indexOf(match.beamId));
  byId("map").focus({ preventScroll: true });
});
