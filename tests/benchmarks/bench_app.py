"""From dropping a beam to the new figures on screen, beside the default command on the same plan.

python -m tests.benchmarks.bench_app [gaussian] [po] [large] [link]

Both are times on the clock. Drops and runs of the command take turns, and the medians count. The
page times a drop itself, from the release of the button to the end of the frame that shows the
new map and figures. `link` times a changed margin in the same way, beside a drop on the same plan.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from statistics import median

from playwright.sync_api import sync_playwright

from tests.app.driver import LAPTOP, User, serving
from tests.benchmarks.measure import timed

PLAN = ("South America", "--sat-lon", "60W")
CASES = {  # the flags, and the share of the command's time that a drop may take
    "gaussian": (("--beam-deg", "0.7"), 20),
    "po": (("--beam-deg", "0.7", "--pattern", "po"), 10),
    "large": (("--beam-deg", "0.18"), None),
}
LINK = ("--beam-deg", "0.7", "--layout", "free", "--power-w", "60", "--demand", "population")
TURNS, DROPS = 3, 5
THINKING_MS = 1500  # between two drops

_TIME_CHANGE = """([cause, effect]) => {
  let startMs;
  addEventListener(cause, (event) => (startMs = event.timeStamp), { capture: true });
  window.tookMs = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("No plan came.")), 60000);
    const observer = new MutationObserver(() => {
      if (!startMs) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - startMs)));
    });
    observer.observe(document.getElementById(effect), { childList: true, subtree: true });
  });
}"""
_TIME_PAN = """async () => {
  const frame = () => new Promise(requestAnimationFrame);
  const map = document.getElementById("map");
  const startMs = await frame();
  for (let step = 0; step < 30; step++) {
    map.dispatchEvent(new KeyboardEvent("keydown", { key: step % 2 ? "ArrowLeft" : "ArrowRight" }));
    await frame();
  }
  return (performance.now() - startMs) / 30;
}"""


def time_command(flags):
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "planner", "plan", *PLAN, *flags, "--out", folder]
        return timed(subprocess.run, command, check=True, capture_output=True)[1]


def time_drop(user, beam_id):
    user.page.wait_for_timeout(THINKING_MS)
    user.carry(beam_id, 0.9, 0.4)
    user.page.evaluate(_TIME_CHANGE, ["pointerup", "beams-ground"])
    user.page.mouse.up()
    return user.page.evaluate("window.tookMs") / 1000


def time_margin(user, margin_db):
    user.page.wait_for_selector("#remark-count:not(.pending)")
    user.page.wait_for_timeout(THINKING_MS)
    user.page.evaluate(_TIME_CHANGE, ["change", "headline"])
    user.type_setting("margin_db", f"{margin_db:g}")
    return user.page.evaluate("window.tookMs") / 1000


def compare_link(browser):
    """The margins come first, while the plan is still the search's own."""
    with serving(*PLAN, *LINK, "--demand-gbps", "100") as server:
        user = User(browser.new_page(**LAPTOP))
        user.page.set_default_timeout(300_000)
        user.page.goto(server.address)
        count = int(user.figures()["n_beams"])
        margin_s = median(time_margin(user, 1.5 + step / 2) for step in range(DROPS))
        drop_s = median(time_drop(user, count // 2 + 3 * step) for step in range(DROPS))
        user.page.close()
    print(
        f"link, {count:,} free beams: a new margin {1000 * margin_s:.0f} ms, drop "
        f"{1000 * drop_s:.0f} ms: {margin_s / drop_s:.2f} times (target 2)."
    )


def compare(browser, name):
    flags, least_ratio = CASES[name]
    with serving(*PLAN, *flags) as server:
        user = User(browser.new_page(**LAPTOP))
        user.page.set_default_timeout(300_000)
        user.page.goto(server.address)
        count = int(user.figures()["n_beams"])
        beam_ids = iter(range(count // 5, count, count // (2 * TURNS * DROPS)))
        commands_s, drops_s = [], []
        for _ in range(TURNS):
            drops_s += [time_drop(user, next(beam_ids)) for _ in range(DROPS)]
            user.page.wait_for_selector("#remark-count:not(.pending)")
            commands_s.append(time_command(flags))
        assert user.figures()["coverage_fraction"] < 1
        frame_ms = user.page.evaluate(_TIME_PAN)
        user.page.close()
    drop_s, command_s = median(drops_s), median(commands_s)
    target = f" (target 1/{least_ratio})" if least_ratio else ""
    print(
        f"{name}, {count:,} beams: command {command_s:.2f} s, drop {1000 * drop_s:.0f} ms: "
        f"1/{command_s / drop_s:.1f}{target}. First drop {1000 * drops_s[0]:.0f} ms, "
        f"slowest {1000 * max(drops_s):.0f} ms. A frame of panning {frame_ms:.0f} ms."
    )


if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for case in sys.argv[1:] or (*CASES, "link"):
            compare_link(chromium) if case == "link" else compare(chromium, case)
