// A beam's figures: a few in the tooltip, and all of them on the card of the selected beam.

const KEY_FIGURES = [
  "frequency_cell", "aperture", "peak_dbi", "eoc_dbi", "ci_db", "scan_beamwidths",
  "in_model_range", "meets_targets", "n_sites", "load",
].filter((name) => columns[name]?.values); // only those that the table has
const OTHER_FIGURES = Object.keys(columns).filter(
  (name) => ![...KEY_FIGURES, "beam_id", "name"].includes(name),
);

const tooltip = byId("tooltip");
const card = byId("card");

function figureOf(name, beam) {
  const { text, unit } = columns[name];
  if (!/\d/.test(text[beam])) return name.startsWith("ci_") ? "no interferer" : text[beam];
  return unit === "°" ? `${text[beam]}°` : `${text[beam]} ${unit}`.trim();
}

function facts(names, beam) {
  const pair = (name) => [html("dt", {}, columns[name].label), html("dd", {}, figureOf(name, beam))];
  return html("dl", { class: "facts" }, ...names.flatMap(pair));
}

function showTooltip(beam, [x, y]) {
  if (beam === null) return;
  tooltip.replaceChildren(html("h3", {}, titleOf(beam)), facts(KEY_FIGURES, beam));
  tooltip.hidden = false;
  const beside = (at, size, room) => Math.max(0, at + 16 + size < room ? at + 16 : at - 16 - size);
  tooltip.style.left = `${beside(x, tooltip.offsetWidth, map.clientWidth)}px`;
  tooltip.style.top = `${beside(y, tooltip.offsetHeight, map.clientHeight)}px`;
}

function shareRow(label, share) {
  const bar = html("i", { style: `width: ${100 * share}%` });
  return html("li", {}, label, bar, html("span", {}, percent(share)));
}

function interference(beam) {
  const interferers = interferersOf(beam);
  if (!interferers.length) return [html("h4", {}, "No other beam uses its frequency cell")];
  const rows = interferers.map(({ beam: other, share }) => {
    const attributes = { type: "button", "data-beam": ids[other], title: titleOf(other) };
    return shareRow(html("button", attributes, `Beam ${ids[other]}`), share);
  });
  const cells = columns.frequency_cell.values;
  const inCell = cells.filter((cell) => cell === cells[beam]).length;
  if (plan.countsAllInterferers && inCell - 1 > interferers.length) {
    const rest = interferers.reduce((left, { share }) => left - share, 1);
    rows.push(shareRow(html("span", {}, "All others"), Math.max(rest, 0)));
  }
  return [
    html("h4", {}, "Interference at the rim’s worst point"),
    html("ul", { class: "shares" }, ...rows),
  ];
}

function showCard(beam) {
  const hadFocus = card.contains(document.activeElement);
  const wasOpen = card.querySelector("details")?.open ?? false;
  card.hidden = beam === null;
  if (beam !== null) {
    const close = html("button", { type: "button" }, "Close");
    close.addEventListener("click", () => set("selected", null));
    const more = html("details", {}, html("summary", {}, "All figures"), facts(OTHER_FIGURES, beam));
    more.open = wasOpen;
    const header = html("header", {}, html("h3", {}, titleOf(beam)), close);
    card.replaceChildren(
      html("div", {}, header, facts(KEY_FIGURES, beam)),
      html("div", {}, ...interference(beam)),
      more,
    );
  }
  if (hadFocus) map.focus({ preventScroll: true });
  byId("announcer").textContent = beam === null ? "" :
    `${titleOf(beam)}. Edge ${figureOf("eoc_dbi", beam)}, C/I ${figureOf("ci_db", beam)}.`;
}

watch("selected", showCard);
watch("hovered", () => (tooltip.hidden = true));
watch("selected", () => (tooltip.hidden = true));
