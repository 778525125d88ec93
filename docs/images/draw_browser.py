"""Draw browser.png and report.png again. Run it from the project's root.

python -m docs.images.draw_browser
"""

import io
import shutil
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from planner import Settings, plan_area, write_plan
from tests.app.driver import User, serving


def show_comparison(browser):
    flags = "--sat-lon 118E --beam-deg 0.8 --power-w 60 --demand population --demand-gbps 40"
    with serving("Indonesia", *flags.split(), "--polarisation", "dual-circular") as server:
        user = User(browser.new_page(viewport={"width": 1366, "height": 800}))
        user.page.set_default_timeout(120_000)
        user.page.goto(server.address)
        user.page.wait_for_selector("#remark-count:not(.pending)")
        user.pin("One size")
        user.click("#advice button:has-text('narrow beams')")
        user.page.wait_for_selector("#remark-count:not(.pending)")
        user.page.click("#compare-tab")
        user.page.wait_for_timeout(500)  # for the map to fill the room
        user.page.mouse.move(0, 0)
        return user.page.screenshot()


def show_report(browser):
    with tempfile.TemporaryDirectory() as folder:
        write_plan(plan_area("South America", Settings(sat_lon_deg=-60)), folder, formats="html")
        page = browser.new_page(viewport={"width": 1200, "height": 1060})
        page.goto(Path(folder, "report.html").as_uri())
        page.click("#beams tbody th button:text-is('48')")
        page.mouse.move(0, 0)
        page.evaluate("scrollTo(0, 0)")
        return page.screenshot()


with sync_playwright() as playwright:
    chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    for name, show in (("browser", show_comparison), ("report", show_report)):
        picture = Image.open(io.BytesIO(show(chromium))).convert("RGB")
        method = Image.Quantize.MAXCOVERAGE
        small = picture.quantize(256, method, kmeans=8, dither=Image.Dither.NONE)
        small.save(Path(__file__).with_name(f"{name}.png"), optimize=True)
