"""Keeping other web pages out. Any page can send a request to this computer, or point a name of its own at it."""

import ipaddress
import socket
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


class Guard:
    """A studio that is `shared` also answers to any of this computer's addresses."""

    def __init__(self, app: ASGIApp, host: str, *, shared: bool) -> None:
        self.app, self.shared = app, shared
        self.names = {"localhost", host.lower(), *([socket.gethostname().lower()] if shared else [])}

    def _is_ours(self, host: str) -> bool:
        try:
            name = urlsplit(f"//{host}").hostname or ""
            return "@" not in host and (name in self.names or ipaddress.ip_address(name).is_loopback or self.shared)
        except ValueError:
            return False

    def _refusal(self, scope: Scope) -> str:
        headers = Headers(scope=scope)
        host = headers.get("host", "")
        if not self._is_ours(host):
            return "The studio only answers at the address that it printed."
        foreign = headers.get("sec-fetch-site", "none") not in ("same-origin", "none") and scope["path"] != "/"
        if foreign or headers.get("origin", f"http://{host}") != f"http://{host}":
            return "The studio only answers its own page."
        return ""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refusal = scope["type"] == "http" and self._refusal(scope)
        await (PlainTextResponse(refusal, 403) if refusal else self.app)(scope, receive, guarded)
