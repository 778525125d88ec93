"""What the page may ask for."""

import json
import mimetypes
from collections.abc import Awaitable, Callable
from typing import Any

from starlette.applications import Starlette
from starlette.requests import ClientDisconnect, Request
from starlette.responses import (
    FileResponse,
    HTMLResponse,
    JSONResponse,
    PlainTextResponse,
    Response,
    StreamingResponse,
)
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from planner.app import page, screen
from planner.app.downloads import Downloads
from planner.app.files import Files
from planner.app.find import find_places
from planner.app.form import in_form_words
from planner.app.jobs import Answer, Jobs
from planner.app.opening import describe_uploads
from planner.app.plan_cache import PlanCache, PlannedWork
from planner.app.work import PATH_MARKS, Work
from planner.common.errors import InputError
from planner.export.report import templating
from planner.read.builtin.names import area_names

MOST_REQUEST_MB = 10  # the edited beams of the largest plan take two
_MOST_NAMES = 12

Sent = dict[str, Any]


class Routes:
    def __init__(self, files: Files, start: Answer) -> None:
        self.files, self.start = files, start
        self.plans, self.downloads = PlanCache(files), Downloads(files)
        self.jobs = Jobs(self._describe)

    def mount(self, secret: str) -> Starlette:
        mimetypes.add_type("text/javascript", ".js")  # Windows may have it as plain text
        jobs = (self.plan, self.size, self.place, self.find, self.field, self.open, self.prepare)
        routes = [
            Route("/", lambda _: HTMLResponse(page.render_page(self.start))),
            Route("/style.css", lambda _: Response(page.join_style(), media_type="text/css")),
            Route("/world", lambda _: JSONResponse(page.draw_world())),
            Route("/alive", lambda _: PlainTextResponse("yes")),
            Route("/names", self.names),
            Route("/upload", self.upload, methods=["POST"]),
            Route("/download/{bundle}/{name:path}", self.download),
            *(Route(f"/{job.__name__}", self._as_job(job), methods=["POST"]) for job in jobs),
            Mount("/static", StaticFiles(directory=page.STATIC)),
            Mount("/report", StaticFiles(directory=templating.STATIC)),
        ]
        return Starlette(routes=[Mount(f"/{secret}", routes=routes)])

    def plan(self, sent: Sent) -> Answer:
        work = Work.from_json(sent["work"])
        if "edit" in sent:
            planned = self.plans.edit(work, sent["edit"])
        else:
            planned = self.plans.plan(work, quick=bool(sent.get("quick")))
        return screen.show_plan(planned, screen.PageState(**sent.get("page", {})))

    def size(self, sent: Sent) -> Answer:
        planned = self.plans.size(Work.from_json(sent["work"]), sent["limits"])
        shown = screen.show_plan(planned, screen.PageState(**sent.get("page", {})))
        return shown | {"trade": screen.show_trade(planned.plan)}

    def place(self, sent: Sent) -> Answer:
        return screen.show_place(self._recall(sent).plan, sent["place"])

    def find(self, sent: Sent) -> Answer:
        planned = self._recall(sent)
        return {"matches": screen.show_matches(planned, find_places(planned.plan, sent["text"]))}

    def field(self, sent: Sent) -> Answer:
        return screen.show_field(self._recall(sent), sent["name"], sent["view"])

    def open(self, sent: Sent) -> Answer:
        return describe_uploads(sent["uploads"], self.files)

    def prepare(self, sent: Sent) -> Answer:
        planned = self.plans.plan(Work.from_json(sent["work"]))
        return self.downloads.prepare(planned, sent.get("outputs", {}), self.start["downloadName"])

    def names(self, request: Request) -> Response:
        found = area_names(request.query_params.get("text", "")[:100])[:_MOST_NAMES]
        return JSONResponse([[PATH_MARKS.sub(" ", each.name), each.kind] for each in found])

    async def upload(self, request: Request) -> Response:
        name, beside = (request.query_params.get(key, "") for key in ("name", "beside"))
        try:
            return JSONResponse(
                {"result": await self.files.receive(name, request.stream(), beside)}
            )
        except InputError as error:
            return JSONResponse({"error": self._describe(error)})
        except ClientDisconnect:
            return Response(status_code=400)
        except OSError as error:
            message = f"The server cannot keep {name}: {error.strerror}."
            return JSONResponse({"error": {"message": message}})

    def download(self, request: Request) -> Response:
        if path := self.downloads.find(**request.path_params):
            return FileResponse(path, filename=path.name)
        return PlainTextResponse("That download is no longer kept. Ask for it again.\n", 404)

    def _recall(self, sent: Sent) -> PlannedWork:
        return self.plans.plan(Work.from_json(sent["work"]), quick=True)

    def _as_job(self, job: Callable[[Sent], Answer]) -> Callable[[Request], Awaitable[Response]]:
        async def answer(request: Request) -> Response:
            try:
                sent = await _read_json(request)
            except (ValueError, RecursionError, ClientDisconnect):
                message = f"A request must be a JSON object of at most {MOST_REQUEST_MB} MB."
                return JSONResponse({"error": {"message": message}}, 400)
            lines = self.jobs.stream(lambda: job(sent))
            return StreamingResponse(lines, media_type="application/x-ndjson")

        return answer

    def _describe(self, error: InputError) -> Answer:
        message = in_form_words(self.files.hide_folders(str(error)))
        return {"message": message, "setting": error.setting}


async def _read_json(request: Request) -> Sent:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MOST_REQUEST_MB * 1e6:
            raise ValueError
    if not isinstance(sent := json.loads(body), dict):
        raise ValueError
    return sent
