"""What a reader does with the page, and sees on it."""

import json

import numpy as np
import pandas as pd

# The middle of an element's box, in the window's pixels.
_MIDDLE = """node => {
  const box = node.getBoundingClientRect();
  return [box.x + box.width / 2, box.y + box.height / 2];
}"""


def number(text):
    """The first number of a text as the page spells it; NaN for a dash."""
    word = text.split()[0].replace(",", "").replace("−", "-").strip("°<")
    return np.nan if word == "–" else float(word)


class Reader:
    def __init__(self, page, folder):
        self.page = page
        self.beams = pd.read_csv(folder / "beams.csv").set_index("beam_id", drop=False)
        self.summary = json.loads((folder / "plan.json").read_text(encoding="utf-8"))
        self.footprints = page.locator(".view:not(.off) .beams path")

    def text(self, selector):
        return " ".join(self.page.locator(selector).inner_text().split())

    def texts(self, selector):
        return self.page.locator(selector).all_text_contents()

    def rows(self, table):
        return self.page.locator(f"{table} tbody tr").evaluate_all(
            "rows => rows.map(row => [...row.cells].map(cell => cell.textContent.trim()))"
        )

    def tile(self, key):
        """The large figure of a headline."""
        return self.text(f"[data-figure={key}] .figure")

    def listed(self):
        """The numbers of the beams in the table, from the top."""
        return [int(row[0]) for row in self.rows("#beams")]

    def facts(self, box):
        return dict(zip(self.texts(f"{box} dt"), self.texts(f"{box} dd"), strict=True))

    def footprint(self, beam_id):
        return self.footprints.nth(self.beams.index.get_loc(beam_id))

    def place(self, beam_id):
        self.page.evaluate("document.querySelector('#map').scrollIntoView({block: 'nearest'})")
        return self.footprint(beam_id).evaluate(_MIDDLE)

    def width(self, beam_id):
        return self.footprint(beam_id).evaluate("node => node.getBoundingClientRect().width")

    def hover(self, beam_id):
        self.page.mouse.move(*self.place(beam_id))

    def click(self, beam_id):
        self.page.mouse.click(*self.place(beam_id))

    def sort(self, column):
        self.page.click(f"th[data-column={column}] button")

    def selected(self):
        """The beam on the card."""
        if self.page.is_hidden("#card"):
            return None
        return int(self.text("#card h3").split()[1].rstrip(":"))

    def shares(self):
        """The card's interferers, as fractions."""
        labels, shares = (self.texts(f".shares li > :{end}-child") for end in ("first", "last"))
        return {label: number(share) / 100 for label, share in zip(labels, shares, strict=True)}

    def is_too_wide(self):
        width = self.page.evaluate("document.documentElement.scrollWidth")
        return width > self.page.viewport_size["width"]
