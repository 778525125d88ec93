"""A server of our own, and a user at its page. The tests, the benchmark and the docs use them."""

import http.client
import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote, urlsplit

ROOT = Path(__file__).parents[2]
LAPTOP = {"viewport": {"width": 1366, "height": 768}}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
TABLET = {"viewport": {"width": 820, "height": 1180}, "has_touch": True}

_DROP = """(files) => {
  const dataTransfer = new DataTransfer();
  for (const [name, data] of files) dataTransfer.items.add(new File([new Uint8Array(data)], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""
_ON_WORLD = """(corners) => {
  const matrix = document.querySelector("#world svg").getScreenCTM();
  const points = corners.map(([lon, lat]) => new DOMPoint(100 * (lon + 180), 100 * (90 - lat)));
  return points.map((point) => point.matrixTransform(matrix)).map(({ x, y }) => [x, y]);
}"""


def flattened(path):
    """A plan.json, with the figures of its parts under their own keys."""
    summary = json.loads(path.read_bytes())
    uplink = summary.get("uplink", {})
    parts = [uplink.get("worst", {}), uplink, summary.get("sites", {}), summary.get("link", {})]
    parts += [summary["antenna"], summary["worst"], summary]
    return {key: value for part in parts for key, value in part.items()}


class Server:
    def __init__(self, process):
        self.process = process
        self.address = process.stdout.readline().strip()
        assert self.address, "The server did not start."
        self.port, self.path = urlsplit(self.address).port, urlsplit(self.address).path

    def send(self, path, body=None, headers=()):
        """The response to a path under the secret one, or to one from the root."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        whole = path if path.startswith("/") else self.path + path
        headers = {"Connection": "close", **dict(headers)}
        connection.request("GET" if body is None else "POST", whole, body, headers)
        return connection.getresponse()

    def ask(self, job, **request):
        """The last line of the answer, which has `result` or `error`."""
        return json.loads(self.send(job, json.dumps(request)).read().splitlines()[-1])

    def upload(self, name, content, beside=""):
        return json.load(self.send(f"upload?name={quote(name)}&beside={beside}", content))["result"]

    def stop(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(30)


@contextmanager
def serving(*words, folder=None, module="planner", **environment):
    command = [sys.executable, "-m", module, "serve", *words, "--port", "0", "--no-browser"]
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | environment
    options = {"stdout": subprocess.PIPE, "text": True, "cwd": folder, "env": environment}
    with subprocess.Popen(command, **options) as process:
        try:
            yield Server(process)
        finally:
            process.terminate()


class User:
    def __init__(self, page):
        self.page = page

    @contextmanager
    def awaiting_plan(self):
        """What is done in the block must put a new plan on show."""
        self.page.evaluate("""async () => {
          const { on } = await import("./static/session.js");
          window.arrival = new Promise((resolve, reject) => {
            on("replaced", () => setTimeout(resolve));
            setTimeout(() => reject(new Error("No plan came.")), 60000);
          });
        }""")
        yield
        self.page.evaluate("window.arrival")

    def figures(self):
        self.page.wait_for_selector("[data-figure]", state="attached")
        pairs = "(all) => all.map(({ dataset }) => [dataset.figure, dataset.value])"
        found = self.page.eval_on_selector_all("[data-figure]", pairs)
        return {key: float(value) if value else None for key, value in found}

    def pick_area(self, text):
        with self.awaiting_plan():
            self.page.fill("#area", text)
            self.page.press("#area", "Enter")

    def type_setting(self, name, value):
        field = self.page.locator(f"#plan-{name}")
        is_choice = field.evaluate(
            "(field) => (field.closest('details')?.setAttribute('open', ''), 'options' in field)"
        )
        if is_choice:
            field.select_option(value)
        elif isinstance(value, bool):
            field.set_checked(value)
        else:
            field.fill(value)
            field.press("Enter")

    def set(self, name, value):
        with self.awaiting_plan():
            self.type_setting(name, value)

    def locate_beam(self, beam_id):
        """Its centre and its width, in pixels."""
        box = self.page.locator(f'[data-beam-id="{beam_id}"]').bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, box["width"]

    def carry(self, beam_id, right, down):
        """Pick a beam up and move it by so many of its widths, without letting go."""
        x, y, width = self.locate_beam(beam_id)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + right * width, y + down * width, steps=2)

    def drag(self, beam_id, right, down):
        self.carry(beam_id, right, down)
        with self.awaiting_plan():
            self.page.mouse.up()

    def click(self, selector):
        with self.awaiting_plan():
            self.page.click(selector)

    def press(self, key):
        with self.awaiting_plan():
            self.page.keyboard.press(key)

    def edit(self, column, text):
        """Type into a field of the selected beams' card."""
        with self.awaiting_plan():
            field = self.page.locator(f"[data-edit={column}]")
            if field.evaluate("(field) => 'options' in field"):
                field.select_option(text)
            else:
                field.fill(text)
                field.press("Enter")

    def find(self, text):
        self.page.fill("[data-find]", text)
        self.page.press("[data-find]", "Enter")

    def pin(self, name):
        self.page.click("#pin")
        self.page.wait_for_selector("[data-pinned] input:focus")
        self.page.keyboard.type(name)
        self.page.keyboard.press("Enter")

    def draw(self, *corners_deg):
        """Click these lon/lat on the map of the world, and finish the outline."""
        self.page.wait_for_selector("#drawing")
        for x, y in self.page.evaluate(_ON_WORLD, corners_deg):
            self.page.mouse.click(x, y)
        self.click("#drawing-done")

    def drop(self, *paths):
        self.page.evaluate(_DROP, [[path.name, list(path.read_bytes())] for path in paths])
