// A field that offers matches as the user types.

import { byId, html } from "./dom.js";

/** `lookUp` gives, or promises, matches with a name and a kind. `choose` gets one, or nothing. */
export function offerMatches(input, lookUp, choose) {
  const list = byId(input.getAttribute("aria-controls"));
  let [matches, active, lookedUp, turn] = [[], 0, null, 0];

  function show(found, index = 0) {
    [matches, active] = [found, index];
    list.replaceChildren(...found.map((match, row) => {
      const attributes = { role: "option", id: `${list.id}-${row}`, "aria-selected": row === active };
      return html("li", { ...attributes, onclick: () => take(match) }, match.name, html("small", {}, match.kind));
    }));
    list.hidden = !found.length;
    input.setAttribute("aria-expanded", !list.hidden);
    input.setAttribute("aria-activedescendant", list.children[active]?.id ?? "");
    list.children[active]?.scrollIntoView({ block: "nearest" });
  }

  function close() {
    turn += 1;
    show([]);
  }

  function take(match) {
    close();
    choose(match);
  }

  async function search() {
    const mine = (turn += 1);
    const found = await lookUp(input.value);
    if (found && mine === turn) show(found);
    return found;
  }

  input.addEventListener("input", () => (lookedUp = search()));
  input.addEventListener("focus", () => input.select());
  input.addEventListener("keydown", async (event) => {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (by || event.key === "Enter") event.preventDefault();
    if (by && matches.length) show(matches, (active + by + matches.length) % matches.length);
    if (event.key === "Escape") close();
    if (event.key === "Enter") {
      const found = await (matches.length ? lookedUp : search());
      take(matches[active] ?? found?.[0]); // the list is empty if the field has lost the focus since
    }
  });
  input.addEventListener("blur", close);
  list.addEventListener("mousedown", (event) => event.preventDefault()); // the field keeps the focus
}
