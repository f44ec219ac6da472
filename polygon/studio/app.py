"""The studio's routes. A user's mistake is an ordinary reply that holds `error`, since the page shows it in place."""

import asyncio
import json
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from polygon.errors import PolygonError, quoted
from polygon.studio import classes, downloads, drawing_check, editing, figure_view, gallery, practice_board
from polygon.studio.guard import Guard
from polygon.studio.request_body import MalformedError, RequestBody
from polygon.studio.worker import Worker
from polygon.studio.workspace import Workspace
from polygon.writers.player import WEB

MOST_UPLOAD = 40_000_000
_MOST_BODY = 3_000_000
_MEDIA = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
# A film, a photo or a whole class may take this many times the limit for a drawing.
_LONGER, _CLASS = 6, 90
_LOG = logging.getLogger("uvicorn.error")


class _TooLargeError(MalformedError):
    pass


async def _body(request: Request, most: int) -> RequestBody:
    if request.headers.get("content-type", "").partition(";")[0].strip() != "application/json":
        raise MalformedError("The request should be JSON.")
    data, stated = bytearray(), request.headers.get("content-length", "")
    over = _TooLargeError(f"This is too large. A file may be {MOST_UPLOAD // 10**6} MB, and a problem 1 MB.")
    if stated.isdecimal() and int(stated) > most:
        raise over
    try:
        async for chunk in request.stream():
            data += chunk
            if len(data) > most:
                raise over
        return RequestBody(json.loads(data))
    except (ValueError, RecursionError, ClientDisconnect):
        raise MalformedError("The request is not whole JSON.") from None


def _replying(handle: Callable[[Request], Awaitable[Any]]) -> Callable[[Request], Awaitable[Response]]:
    async def reply(request: Request) -> Response:
        try:
            found = await handle(request)
            if isinstance(found, downloads.Download):
                return Response(found.data, media_type="application/octet-stream", headers={"X-Ending": found.ending})
            return found if isinstance(found, Response) else Response(json.dumps(found), media_type="application/json")
        except MalformedError as error:
            return JSONResponse({"error": str(error)}, 413 if isinstance(error, _TooLargeError) else 400)
        except PolygonError as error:
            return Response(json.dumps({"error": editing.message(error)}), media_type="application/json")
        except Exception as error:
            _LOG.exception("A request failed.")
            return JSONResponse({"error": f"Polygon failed on this ({type(error).__name__}: {quoted(error)})."}, 500)

    return reply


class Studio:
    """Drawings have a process to themselves, so that the crank still turns while a film is made or a photo read."""

    def __init__(self, subject: Workspace, time_limit: float, *, host: str = "127.0.0.1", shared: bool = False) -> None:
        self.subject, self.limit = subject, time_limit
        self.quick, self.slow = Worker(figure_view.__name__), Worker(drawing_check.__name__)
        self.files = {
            path.name: path for folder in (Path(__file__).with_name("static"), WEB) for path in folder.iterdir()
        }
        self.thumbnails: dict[str, str] = {}
        routes = [
            Route("/", self.file),
            Route("/static/{name}", self.file),
            Route("/thumbnails/{name}.svg", _replying(self.thumbnail)),
            Route("/api/start", _replying(self.start)),
            Route("/api/save", _replying(self.save), methods=["POST"]),
            self.job("draw", figure_view.draw),
            self.job("move", figure_view.move),
            self.job("settle", figure_view.settle),
            self.job("read", editing.read),
            self.job("edit", editing.edit),
            self.job("practise", practice_board.practise),
            self.job("download", downloads.download, longer=_LONGER),
            self.job(
                "check", drawing_check.check, subject.assignment, longer=_LONGER, most=_MOST_BODY + MOST_UPLOAD * 4 // 3
            ),
        ]
        for job in (classes.listing, classes.page, classes.correct) if subject.marks else ():
            routes.append(self.job(f"class/{job.__name__}", job, subject.marks, longer=_CLASS))
        guard = Middleware(Guard, host=host, shared=shared)
        self.app = Starlette(routes=routes, middleware=[guard], lifespan=self.life)

    @asynccontextmanager
    async def life(self, app: Starlette) -> AsyncIterator[None]:
        warming = asyncio.create_task(self.quick.run(self.limit, str))
        try:
            yield
        finally:
            with suppress(PolygonError):
                await warming
            self.quick.stop()
            self.slow.stop()

    def job(self, name: str, job: Callable[..., Any], *given: object, longer: int = 1, most: int = _MOST_BODY) -> Route:
        async def handle(request: Request) -> Any:
            worker = self.quick if longer == 1 else self.slow
            return await worker.run(longer * self.limit, job, *given, await _body(request, most))

        return Route(f"/api/{name}", _replying(handle), methods=["POST"])

    async def file(self, request: Request) -> Response:
        path = self.files.get(request.path_params.get("name", "index.html"))
        return Response(path.read_bytes(), media_type=_MEDIA.get(path.suffix)) if path else Response("Not found", 404)

    async def thumbnail(self, request: Request) -> Response:
        if (name := request.path_params["name"]) not in gallery.entries():
            return Response("Not found", 404)
        if name not in self.thumbnails:
            self.thumbnails[name] = await self.slow.run(_LONGER * self.limit, gallery.thumbnail, name)
        return Response(self.thumbnails[name], media_type="image/svg+xml")

    async def start(self, request: Request) -> dict[str, Any]:
        subject = self.subject
        return {
            "own": subject.file and {"name": subject.name, "text": subject.text(), "saves": subject.saves},
            "assignment": subject.assignment and subject.assignment.name,
            "marks": subject.marks and subject.marks.name,
            "key": subject.key,
            "catalogue": gallery.entries(),
            "upload": MOST_UPLOAD,
            **figure_view.choices(),
            "formats": downloads.choices(),
        }

    async def save(self, request: Request) -> dict[str, Any]:
        asked = await _body(request, _MOST_BODY)
        self.subject.save(asked.text("text", None), asked.text("was", None))
        return {"text": self.subject.text()}
