"""Starting the studio, and stopping it."""

import ipaddress
import signal
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress

import uvicorn

from polygon.errors import PolygonError, quoted
from polygon.studio.app import Studio
from polygon.studio.workspace import open_workspace

PORT = 8642


def _listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        with suppress(OSError if port is None else ()):  # type: ignore[arg-type]
            return socket.create_server((host, PORT if port is None else port), family=family)
        return socket.create_server((host, 0), family=family)
    except (OSError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise PolygonError(
            f"The studio cannot listen on {quoted(host)}, port {port or PORT}: {cause}. Try another --port."
        ) from None


def serve(
    source: str | None, host: str, port: int | None, time_limit: float, say: Callable[[str], object], *, browse: bool
) -> None:
    """Serve until interrupted."""
    subject = open_workspace(source)
    with _listen(host, port) as listener:
        # Without this, a small reply waits 40 ms for the last one to be acknowledged.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        bound, port = ipaddress.ip_address(listener.getsockname()[0]), listener.getsockname()[1]
        name = "127.0.0.1" if bound.is_unspecified else f"[{host}]" if ":" in host else host
        say(f"The studio is at http://{name}:{port}/\nPress Ctrl+C to stop it.")
        if not bound.is_loopback:
            say("It has no password. Anyone who can reach this computer can use it, and see what it was started on.")
        if browse:
            threading.Thread(target=webbrowser.open, args=[f"http://{name}:{port}/"], daemon=True).start()
        app = Studio(subject, time_limit, host=host, shared=not bound.is_loopback).app
        settings = uvicorn.Config(app, log_level="warning", server_header=False, timeout_graceful_shutdown=1)
        # Uvicorn raises the signal again once it has stopped, which would end this process before its workers.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            uvicorn.Server(settings).run([listener])
