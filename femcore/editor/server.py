"""Serves the page on the loopback address, and hands each of its questions to the right worker."""

import asyncio
import inspect
import mimetypes
import multiprocessing
import os
import secrets
import signal
import socket
import sys
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import msgspec
import uvicorn
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from femcore.editor import background, operations, pictures, starting
from femcore.editor.document import Document
from femcore.editor.guard import Guard
from femcore.errors import FemcoreError, ModelError

_QUICK = (operations.edit, pictures.preview, pictures.locate, starting.choices)
_SOLVING = (pictures.show, pictures.probe)
_SLOW = (background.stability, background.design, background.show_slow, starting.template)
_ON_REQUEST = (background.report, background.size, background.cross_check)
# The report runs its own script, but apart from the editor's page and with no way to the network.
_REPORT_POLICY = (
    "sandbox allow-scripts allow-modals; default-src 'none'; img-src data:; "
    "style-src 'unsafe-inline'; script-src 'unsafe-inline'"
)


class Editor:
    """What follows the pointer runs on one thread. All other work has processes, so as not to hold that up."""

    def __init__(self, document: Document, port: int = 0) -> None:
        try:
            self._socket = socket.create_server(("127.0.0.1", port))
        except (OSError, OverflowError) as error:
            raise ModelError(f"--port: {port} cannot be used ({error}). Choose another, or leave it out.") from None
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._port, self._token = self._socket.getsockname()[1], secrets.token_urlsafe(24)
        self.address = f"http://127.0.0.1:{self._port}/{self._token}/"
        lanes: dict[str, tuple[Callable[..., Any], ...]] = {
            "file": (document.open, document.watch, document.keep, document.save),
            "quick": _QUICK,
            "solving": _SOLVING,
            "slow": _SLOW,
            "on request": _ON_REQUEST,
        }
        self._questions = {each.__name__: (lane, each) for lane, functions in lanes.items() for each in functions}
        self._workers: dict[str, Executor] = {"file": ThreadPoolExecutor(1), "quick": ThreadPoolExecutor(1)}
        self._report = "There is no report yet."

    def serve(self) -> None:
        """Until the process is told to stop."""
        mimetypes.add_type("text/javascript", ".js")  # the registry of Windows may say otherwise
        routes = [
            Route("/api/{question}", self._answer, methods=["POST"]),
            Route("/report.html", self._show_report),
            Mount("/", StaticFiles(directory=Path(__file__).with_name("static"), html=True)),
        ]
        app = Guard(Starlette(routes=[Mount(f"/{self._token}", routes=routes)]), self._port, self._token)
        config = uvicorn.Config(
            app, log_level="critical", lifespan="off", ws="none", proxy_headers=False, timeout_graceful_shutdown=1
        )
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so that the workers are cleared up
        self._worker("solving").submit(int)  # it starts while the browser does
        try:
            uvicorn.Server(config).run([self._socket])
        finally:
            for child in multiprocessing.active_children():
                child.terminate()

    async def _answer(self, request: Request) -> Response:
        if request.path_params["question"] not in self._questions:
            return PlainTextResponse("There is no such question.", 404)
        lane, function = self._questions[request.path_params["question"]]
        try:
            given = msgspec.json.decode(await request.body(), type=dict[str, Any])
            kinds = inspect.signature(function).parameters
            arguments = {name: msgspec.convert(value, kinds[name].annotation) for name, value in given.items()}
            inspect.signature(function).bind(**arguments)
        except (msgspec.DecodeError, KeyError, TypeError, RecursionError) as error:
            return PlainTextResponse(f"The request is malformed: {error}.", 400)
        try:
            answer = await asyncio.wrap_future(self._worker(lane).submit(partial(function, **arguments)))
        except FemcoreError as error:
            return PlainTextResponse(str(error), 422)
        except Exception as error:
            if isinstance(error, BrokenExecutor):
                self._workers.pop(lane, None)
            return PlainTextResponse(f"An unexpected {type(error).__name__}: {error}.", 500)
        if function is background.report:
            self._report, answer = answer, {}
        return Response(
            msgspec.json.encode(answer, enc_hook=lambda value: value.tolist()), media_type="application/json"
        )

    async def _show_report(self, _: Request) -> Response:
        return HTMLResponse(self._report, headers={"Content-Security-Policy": _REPORT_POLICY})

    def _worker(self, lane: str) -> Executor:
        if lane not in self._workers:
            os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
            start = partial(background.start_worker, can_wait=lane != "solving")
            self._workers[lane] = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), start)
        return self._workers[lane]
