"""The panel's web server, which lets in only a browser on this computer that has its address."""

import contextlib
import json
import os
import re
import secrets
import socketserver
import sys
import threading
import webbrowser
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from importlib import resources

from emulator.besk.panel.driver import Driver
from emulator.besk.panel.panel import Panel
from formats.errors import InputError

_LOOPBACK = "127.0.0.1"
_LONGEST_BODY = 1024  # bytes; a key needs under a hundred
_FILES = {
    "": ("page.html", "text/html"),
    "panel.css": ("panel.css", "text/css"),
    "panel.js": ("panel.js", "text/javascript"),
}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",  # the address holds the token
    "X-Content-Type-Options": "nosniff",
}


class PanelServer(socketserver.ThreadingTCPServer):
    allow_reuse_address = os.name == "posix"  # on Windows it would share a port that is in use
    daemon_threads = True
    request_queue_size = 64

    def __init__(self, panel: Panel, port: int) -> None:
        self.driver = Driver(panel)
        try:
            super().__init__((_LOOPBACK, port), _Handler)
        except OSError as error:
            raise InputError(
                f"cannot listen on port {port}: {error.strerror}; choose another --port"
            ) from None
        self.host = f"{_LOOPBACK}:{self.server_address[1]}".removesuffix(":80")  # as browsers do
        self.token = secrets.token_urlsafe(24)
        self.address = f"http://{self.host}/{self.token}/"

    def run(self) -> None:
        """Answer the pages, and work the machine in this thread."""
        threading.Thread(target=self.serve_forever, daemon=True).start()
        try:
            self.driver.run()
        finally:
            self.shutdown()


def serve(panel: Panel, port: int, open_browser: bool) -> None:
    """Print the panel's address, and serve it until Ctrl-C. Port 0 is any free one."""
    with PanelServer(panel, port) as server, contextlib.suppress(KeyboardInterrupt):
        print(server.address, flush=True)
        if open_browser:  # some browsers return only when they are closed
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        sys.setswitchinterval(0.001)  # seconds for which a busy machine may hold up a request
        server.run()


class _Handler(BaseHTTPRequestHandler):
    server: PanelServer
    timeout = 10  # seconds, for a request that never ends
    disable_nagle_algorithm = True

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):  # the page was closed
            super().handle()

    def log_message(self, *_: object, **__: object) -> None:
        """Keep the terminal quiet."""

    def do_GET(self) -> None:
        driver, name = self.server.driver, self._name()
        if name is None:
            self._refuse(HTTPStatus.FORBIDDEN)
        elif name in _FILES:
            file, kind = _FILES[name]
            self._send(resources.files(__package__).joinpath(file).read_text("utf-8"), kind)
        elif name == "chart":
            self._send(driver.chart(), "image/svg+xml")
        elif name == "state":
            after = re.search(r"[?&]after=([0-9]{1,18})(&|$)", self.path)
            self._send(json.dumps(driver.state_after(int(after[1]) if after else None)))
        else:
            self._refuse(HTTPStatus.NOT_FOUND)

    def do_POST(self) -> None:
        name, length = self._name(), self.headers.get("Content-Length", "")
        if name != "press":
            self._refuse(HTTPStatus.FORBIDDEN if name is None else HTTPStatus.NOT_FOUND)
        elif not re.fullmatch("[0-9]{1,18}", length):
            self._refuse(HTTPStatus.LENGTH_REQUIRED)
        elif int(length) > _LONGEST_BODY:
            self._refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        else:
            try:
                state = self.server.driver.press(*_key_and_value(self.rfile.read(int(length))))
            except InputError as error:
                self._refuse(HTTPStatus.BAD_REQUEST, error.reason)  # a visitor sees no paths
            else:
                self._send(json.dumps(state))

    def _name(self) -> str | None:
        """Return what is asked for, or None if the request is not from our own page.

        Another site's page has its own Origin, or its own Host if its name resolves to loopback.
        """
        host, prefix = self.server.host, f"/{self.server.token}/"
        is_ours = (
            self.headers.get_all("Host") == [host]
            and self.headers.get_all("Origin") in (None, [f"http://{host}"])
            and secrets.compare_digest(self.path[: len(prefix)].encode(), prefix.encode())
        )
        return self.path.removeprefix(prefix).partition("?")[0] if is_ours else None

    def _refuse(self, status: HTTPStatus, why: str = "") -> None:
        if status == HTTPStatus.FORBIDDEN:
            why = "Forbidden: use the whole address, just as oldcast printed it"
        self._send(json.dumps({"error": why or status.phrase}), status=status)

    def _send(
        self, text: str, kind: str = "application/json", status: HTTPStatus = HTTPStatus.OK
    ) -> None:
        body = text.encode(errors="replace")
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        for header, value in _HEADERS.items():
            self.send_header(header, value)
        self.end_headers()
        self.wfile.write(body)


def _key_and_value(body: bytes) -> tuple[str, object]:
    with contextlib.suppress(ValueError, RecursionError):
        match json.loads(body):
            case {"key": str(key), **rest} if rest.keys() <= {"value"}:
                return key, rest.get("value")
    raise InputError('a press is JSON, such as {"key": "speed", "value": "10"}')
