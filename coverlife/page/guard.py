"""Lets through only requests that come from the page itself."""

import secrets
from urllib.parse import parse_qs

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import cookie_parser
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from studies.inputs import limits

HOST = "127.0.0.1"
LARGEST_BODY = limits.TABLE_FILE_BYTES + 100_000
"""An upload, with the form around it."""
REFUSAL = "Forbidden. Open the whole address that `coverlife open` printed, with its token."


class Guard:
    """The page, its socket and its uploads need the token in their address.

    The browser asks for scripts and fonts by addresses that cannot carry it, so the token earns a cookie
    for those. That is a second secret, which opens nothing else: other ports are sent it too.
    """

    def __init__(self, app: ASGIApp, port: int, token: str, library: str) -> None:
        """`library` is how the paths of the scripts and fonts begin."""
        self._app, self._token, self._library = app, token, library
        self._host = HOST if port == 80 else f"{HOST}:{port}"
        self._cookie, self._ticket = f"coverlife-{port}", secrets.token_urlsafe(24)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        headers = Headers(scope=scope)
        given = parse_qs(scope["query_string"].decode("latin-1")).get("token", [""])[0]
        has_token = _same(given, self._token)
        if not (self._is_local(headers) and (has_token or self._has_ticket(scope, headers))):
            if scope["type"] == "websocket":
                return await send({"type": "websocket.close"})  # which the server makes a 403
            return await PlainTextResponse(REFUSAL, 403)(scope, receive, send)
        if "transfer-encoding" in headers or int(headers.get("content-length", 0)) > LARGEST_BODY:
            refusal = f"Send at most {limits.TABLE_FILE_BYTES / 1e6:g} MB, with its length."
            return await PlainTextResponse(refusal, 413)(scope, receive, send)

        async def marked(message: Message) -> None:
            if message["type"] == "http.response.start":
                self._mark(MutableHeaders(scope=message), has_token)
            await send(message)

        return await self._app(scope, receive, marked)

    def _is_local(self, headers: Headers) -> bool:
        origins = set(headers.getlist("origin")) <= {f"http://{self._host}"}
        return origins and headers.getlist("host") == [self._host]

    def _has_ticket(self, scope: Scope, headers: Headers) -> bool:
        ticket = cookie_parser(headers.get("cookie", "")).get(self._cookie, "")
        is_library = scope.get("method") == "GET" and scope["path"].startswith(self._library)
        return is_library and _same(ticket, self._ticket)

    def _mark(self, headers: MutableHeaders, has_token: bool) -> None:
        headers["Referrer-Policy"] = "same-origin"
        headers["X-Content-Type-Options"] = "nosniff"
        headers["Content-Security-Policy"] = (  # Vue compiles its templates in the browser
            f"default-src 'self' data: blob: ws://{self._host} 'unsafe-inline' 'unsafe-eval'; "
            "frame-ancestors 'none'; form-action 'none'; base-uri 'none'"
        )
        if has_token:
            cookie = f"{self._cookie}={self._ticket}; Path=/; HttpOnly; SameSite=Strict"
            headers.append("Set-Cookie", cookie)


def _same(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(errors="replace"), secret.encode())
