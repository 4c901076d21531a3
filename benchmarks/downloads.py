"""`fetch` from a server on the same machine, so that no network is timed."""

import io
import os
import tempfile
import threading
import urllib.request
import zipfile
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import numpy as np
import pandas as pd
from timing import row, seconds, sized

import oldcast

_STATION = "USM00072558"


def _zipped_record():
    """Twice-daily soundings of 80 levels, up to 8 December 2008. They come to 200 MB of text."""
    random = np.random.default_rng(0)
    level = "10 -9999 {:6} {:5}  -200 -9999 -9999 {:5} {:5} \n".format
    soundings = [
        "".join(level(1250 * step, *random.integers(1, 360, 3)) for step in range(80, 0, -1))
        for _ in range(100)
    ]
    times = pd.date_range(end="2008-12-08 12:00", periods=sized(48_600, 100), freq="12h")
    text = "".join(
        f"#{_STATION} {time} 9999   80 ncdc-gts ncdc-gts  413200  -963669\n{soundings[place % 100]}"
        for place, time in enumerate(times.strftime("%Y %m %d %H"))
    )
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as bundle:
        bundle.writestr("data.txt", text)
    return packed.getvalue()


@contextmanager
def _serving(body):
    """Yield a new server's address, since `fetch` pauses between two requests to one server."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.001,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def _plain_levels(body):
    with _serving(body) as url, urllib.request.urlopen(url) as reply:
        bundle = zipfile.ZipFile(io.BytesIO(reply.read()))
    levels, is_wanted = [], False
    for line in io.TextIOWrapper(bundle.open("data.txt")):
        if line.startswith("#"):
            is_wanted = line[13:23] >= "2008 12 07"
        elif is_wanted and line[9:15] == " 50000":
            levels.append(line)
    return levels


def _fetched_levels(body, scratch):
    folder = tempfile.mkdtemp(dir=scratch)
    with _serving(body) as url:
        oldcast.fetch("igra", station=[_STATION], first="2008-12-08", into=folder, base_url=url)
    return next(Path(folder).glob("*.txt")).read_text().splitlines(keepends=True)[1::2]


def fetch_igra(_data, scratch):
    os.environ["no_proxy"] = "127.0.0.1"
    body = _zipped_record()
    assert _fetched_levels(body, scratch) == _plain_levels(body)
    peer = seconds(lambda: _plain_levels(body))
    ours = seconds(lambda: _fetched_levels(body, scratch))
    row(
        "`fetch igra`, the last day of a record of 200 MB",
        f"a plain script ({peer:.1f} s)",
        f"{peer / ours:.1f} times as fast",
    )
