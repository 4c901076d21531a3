"""`fetch --check`: one small request to each service."""

import re

import numpy as np

from emulator import __version__
from emulator.runs.output import Listing
from emulator.tools.download import gfs, samples, services
from emulator.tools.download.files import on_server
from emulator.tools.download.session import Broken, Session
from formats.arrays import HOUR
from formats.errors import InputError

_TIME = np.datetime64("2022-01-15T12:00")
_ENOUGH_BYTES = 2000
_NETCDF = rb"^CDF|^\x89HDF"


def _probes() -> dict[str, tuple[str, bytes]]:
    """Return each source's address, and a pattern that the start of a right reply matches."""
    return {
        "sample": (samples.sample("outbreak-1974")[0].url, rb"^GEMPAK"),
        "ncep": (services.ncep([(_TIME, _TIME)], [500], [12])[0].url, _NETCDF),
        "gfs": (f"{gfs.address(_TIME)}000.idx", rb"^1:0:d="),
        "normals": (services.normals()[0].url, _NETCDF),
        "igra": (services.igra(["USM00072558"])[0].url, rb"^PK"),
        "raob": (services.raob(_TIME, _TIME)[-1].url, rb'"hght"'),
        "asos": (services.asos(_TIME, _TIME + HOUR, ["JFK"], [])[0].url, rb"(?m)^JFK,"),
        "ghcn": (services.ghcn(["USW00023234"])[0].url, rb"^USW00023234"),
    }


def check_services(base_url: str | None) -> Listing:
    session = Session()
    answers = []
    for source, (address, pattern) in _probes().items():
        url, trouble = on_server(address, base_url), None
        try:
            with session.reply(url, {"Range": f"bytes=0-{_ENOUGH_BYTES - 1}"}) as response:
                if not re.search(pattern, start := response.read(_ENOUGH_BYTES)):
                    trouble = f"answers, but not as expected: {start[:60]!r}"
        except InputError as error:
            trouble = str(error)
        except Broken as error:
            trouble = f"{url.split('?')[0]}: {error}"
        answers.append(
            {"source": source, "url": url, "answers": trouble is None, "trouble": trouble}
        )
    lines = [
        f"{answer['source']:9}{answer['trouble'] or 'answers as expected'}" for answer in answers
    ]
    failed = not all(answer["answers"] for answer in answers)
    if failed:
        lines.append(
            f"If your network is up, please report these lines, from oldcast {__version__}."
        )
    return Listing(lines, {"services": answers}, failed)
