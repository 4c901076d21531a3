"""The server on loopback, and the faults that it can put into a reply."""

import http.server
import re
from contextlib import suppress

# What may go wrong with one reply, besides a status of failure.
FAULTS = (
    "cut",  # the line breaks after 40 bytes
    "hang up",  # before any answer
    "error page",  # with a status of success
    "empty",
    "ends early",  # in the middle of a line, with a length to match
    "ends at a line",  # likewise, after whole lines
    "ends unmeasured",  # after whole lines, with no length given
    "lacks last line",
    "short range",  # a 206 that says truly that it is half of the range
    "short body",  # a 206 that claims the whole range
    "wrong range",  # a 206 of the file's first bytes
)


def spoiled(body, fault):
    half = body[: len(body) // 2]
    lines = half[: half.rfind(b"\n") + 1] or half
    return {
        "error page": b"<html>Down for maintenance</html>\n",
        "empty": b"",
        "ends early": half + b"1",
        "ends at a line": lines,
        "ends unmeasured": lines,
        "lacks last line": body[: body.rfind(b"\n", 0, -1) + 1],
        "short range": half,
        "short body": half,
    }.get(fault, body)


class Handler(http.server.BaseHTTPRequestHandler):
    """Answers by `server.files`, unless `server.troubles` has a status or a fault in store."""

    def do_HEAD(self):
        self.answer(200, self.server.files(self.path), send=False)

    def do_GET(self):
        self.server.asked.append((self.path, self.headers["Range"], self.server.clock[0]))
        body = self.server.files(self.path)
        trouble = self.server.troubles.pop(0) if self.server.troubles else None
        span = re.fullmatch(r"bytes=(\d+)-(\d*)", self.headers["Range"] or "")
        if self.headers["If-Range"] not in (None, self.server.etag):
            span = None
        if trouble == "hang up":
            return
        if isinstance(trouble, int):
            said = b"<p>Invalid sts: not a time</p>" if trouble == 400 else b"busy"
            self.answer(trouble, said, {"Retry-After": "7"} if trouble == 429 else {})
        elif body and (span or trouble in ("short range", "short body", "wrong range")):
            start, last = (int(span[1]), int(span[2] or len(body))) if span else (0, len(body))
            part = body[start : last + 1]
            if trouble == "wrong range":
                start, part = 0, body[: min(len(part), len(body) - 1)]
            sent = spoiled(part, trouble)
            claimed = len(sent if trouble == "short range" else part)
            told = {"Content-Range": f"bytes {start}-{start + claimed - 1}/{len(body)}"}
            self.answer(206, sent, told, fault=trouble)
        else:
            self.answer(200, body and spoiled(body, trouble), fault=trouble)

    def answer(self, status, body, headers=(), send=True, fault=None):
        self.send_response(404 if body is None else status)
        told = {"Content-Length": len(body or b""), "ETag": self.server.etag, **dict(headers)}
        if fault == "ends unmeasured":
            del told["Content-Length"]
        for name, value in told.items():
            self.send_header(name, value)
        self.end_headers()
        if send:
            with suppress(ConnectionError):  # a reader may leave once it has what it wants
                self.wfile.write((body or b"")[: 40 if fault == "cut" else None])

    def log_message(self, *_):
        pass
