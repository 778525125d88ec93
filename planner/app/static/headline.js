// Keeps the headline to one row: the figures that matter least wait behind a button.

import { byId } from "../report/dom.js";

const TILE_PIXELS = 124;
const LEAST_SHOWN = 6; // a phone has them in two rows

const [headline, more] = ["headline", "more-figures"].map(byId);

function showTiles(tiles, inARow, room) {
  const isOpen = more.getAttribute("aria-expanded") === "true";
  tiles.forEach((tile, rank) => (tile.hidden = !isOpen && rank >= room));
  headline.style.setProperty("--in-a-row", Math.min(inARow, tiles.length));
  more.hidden = tiles.length <= room;
  more.textContent = isOpen ? "Fewer" : `${tiles.length - room} more`;
}

export function arrangeHeadline() {
  const tiles = [...headline.children].sort((one, other) => one.dataset.rank - other.dataset.rank);
  for (let inARow = Math.max(3, Math.floor(headline.parentNode.clientWidth / TILE_PIXELS)); inARow > 1; inARow--) {
    showTiles(tiles, inARow, inARow * 2 <= LEAST_SHOWN ? LEAST_SHOWN : inARow);
    if (headline.scrollWidth <= headline.clientWidth) return;
  }
}

more.addEventListener("click", () => {
  more.setAttribute("aria-expanded", more.getAttribute("aria-expanded") !== "true");
  arrangeHeadline();
});
addEventListener("resize", arrangeHeadline);
