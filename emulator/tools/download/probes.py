"""`fetch --check`: one small request to each service."""

import re
from collections.abc import Sequence

import numpy as np

from emulator import __version__
from emulator.core.calendar import midnight
from emulator.runs.output import Listing
from emulator.tools.download import gfs, samples, services
from emulator.tools.download.files import now, on_server
from emulator.tools.download.session import Broken, Session, from_first_present
from formats.arrays import DAY, HOUR
from formats.errors import InputError

_NCEP_TIME = np.datetime64("2022-01-15T12:00")
_OMAHA = "USM00072558"
_ENOUGH_BYTES = 2000
_NETCDF = rb"^CDF|^\x89HDF"


def _probes() -> dict[str, tuple[Sequence[str], bytes]]:
    """Return each source's addresses, and a pattern that the start of a right reply matches."""
    recent = midnight(now()) - 2 * DAY  # a service's old files outlast a change to its new ones
    (run,) = gfs.runs(np.array([recent]), 0)
    return {
        "sample": (samples.sample("outbreak-1974")[0].urls, rb"^GEMPAK"),
        "ncep": (services.ncep([(_NCEP_TIME, _NCEP_TIME)], [500], [12])[0].urls, _NETCDF),
        "gfs": ([f"{url}.idx" for url in run.urls], rb"^1:0:d="),
        "normals": (services.normals()[0].urls, _NETCDF),
        "igra": (services.igra([_OMAHA])[0].urls, rb"^PK"),
        "igra-y2d": (services.igra_year_to_date(_OMAHA, now()), rb"^PK"),
        "raob": (services.raob(recent, recent)[-1].urls, rb'"hght"'),
        "asos": (services.asos(recent, recent + HOUR, ["JFK"], [])[0].urls, rb"(?m)^JFK,"),
        "ghcn": (services.ghcn(["USW00023234"])[0].urls, rb"^USW00023234"),
    }


def check_services(base_url: str | None) -> Listing:
    session = Session()

    def first_bytes(url: str) -> tuple[str, bytes]:
        with session.reply(url, {"Range": f"bytes=0-{_ENOUGH_BYTES - 1}"}) as response:
            return url, response.read(_ENOUGH_BYTES)

    answers = []
    for source, (addresses, pattern) in _probes().items():
        urls = [on_server(address, base_url) for address in addresses]
        url, trouble = urls[0], None
        try:
            url, start = from_first_present(urls, first_bytes)
            if not re.search(pattern, start):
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
