"""Downloading an order into a folder."""

import functools
import shutil
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from emulator.core.progress import track
from emulator.tools.download import igra_stream, samples, services
from emulator.tools.download.files import Download, on_server, size_in_words
from emulator.tools.download.orders import DownloadOrder
from emulator.tools.download.session import Absent, Broken, NoAnswer, Session, Unreachable
from emulator.tools.download.transfer import transfer
from formats import limits
from formats.errors import InputError, counted, shown, warn
from formats.writing import locked

_MOST_SIZED = 10  # asking the size of more would take as many seconds
_MOST_FAILURES_IN_A_ROW = 3  # after which the service is taken to be down
_LOCK = ".fetch.lock"


def fetch(
    order: DownloadOrder, folder: Path, base_url: str | None, say: Callable[[str], None]
) -> list[Path]:
    """Download what is lacking, after telling `say` its size, and return all the order's files."""
    session, tried = Session(), set()
    errors: dict[Download, InputError] = {}
    while lacking := [download for download in order.lacking(folder) if download not in tried]:
        order.require_reader()
        tried.update(lacking)
        _check_networks(order.network, base_url, session)
        downloads = [download.moved_to(base_url) for download in lacking]
        errors |= _download(downloads, folder, session, say)
    downloads = order.downloads(folder)
    _report(downloads, errors, folder)
    files = [path for download in downloads for path in _files_of(download, folder)]
    for name, source in samples.COMPANIONS.get(order.name or "", {}).items():
        if not (folder / name).exists():
            shutil.copyfile(source, folder / name)
        files.append(folder / name)
    return files


def _files_of(download: Download, folder: Path) -> list[Path]:
    return list(filter(Path.is_file, (download.whole_path(folder), download.partial_path(folder))))


def with_advice(error: InputError, advice: str) -> InputError:
    """Return the same error, with more advice after any that it has."""
    advice = f"{error.advice}; {advice}" if error.advice else advice
    return InputError(error.cause, file=error.file, advice=advice)


def _report(downloads: list[Download], errors: dict[Download, InputError], folder: Path) -> None:
    """Raise the first failure, and warn of whatever else is less than was asked for."""
    failures, absences = [], []
    for download, error in errors.items():
        if download.kind == "stations" and _files_of(download, folder):
            warn(f"{error}; the old {download.name} is used")
        elif download.may_be_absent and isinstance(error, Absent):
            absences.append(error)
        else:
            failures.append(error)
    data = [download for download in downloads if download.kind != "stations"]
    if failures:
        lacking = sum(
            not _files_of(download, folder) and not download.is_in(folder) for download in downloads
        )
        if lacking and len(downloads) > 1:
            raise with_advice(failures[0], f"{lacking} of {len(downloads)} files did not come")
        raise failures[0]
    if not data:
        raise InputError("has no station in that area then", file=downloads[0].whole_path(folder))
    if not any(_files_of(download, folder) for download in data):
        if absences:
            raise absences[0]
        warn("no station has a report in that period")
    if absences:
        warn(f"{absences[0]}; {counted(len(absences), 'such file')} left out")
    if recent := sum(download.partial_path(folder).is_file() for download in data):
        warn(
            f"{folder}: the service may still add to {counted(recent, 'file')}, "
            "kept as .partial and fetched again next time"
        )


def _check_networks(networks: Sequence[str], base_url: str | None, session: Session) -> None:
    for network in services.networks_in_doubt(networks):
        url = on_server(services.network_list(network).url, base_url)
        if not session.with_retries(url, functools.partial(_has_stations, url, session)):
            raise InputError(
                f"the Mesonet has no network called {shown(network)}",
                advice="try one such as NY_ASOS",
            )


def _has_stations(url: str, session: Session) -> bool:
    listing = session.body(url, 50 * limits.MEGABYTE)
    if not listing.rstrip().endswith(b"}"):
        raise Broken("what the server sent is not a list of stations")
    return b'"geometry"' in listing


def _total_bytes(downloads: list[Download], session: Session) -> float:
    """Return the size of them all, judged from those that have one, or 0 if none has."""
    sizes = [file.estimated_bytes for file in downloads if file.estimated_bytes is not None]
    if not sizes:
        with suppress(NoAnswer):  # the download itself will say so
            urls = [file.url for file in downloads[:_MOST_SIZED] if "?" not in file.url]
            sizes = list(filter(None, map(session.length, urls)))
    return sum(sizes) * len(downloads) / len(sizes) if sizes else 0


def _download(
    downloads: list[Download], folder: Path, session: Session, say: Callable[[str], None]
) -> dict[Download, InputError]:
    """Download the files, and return the error of each that did not come."""
    total = _total_bytes(downloads, session)
    size = size_in_words(total) if total else "of unknown size"
    say(f"fetching {counted(len(downloads), 'file')} into {folder}, {size}")
    kept = total - sum(map(igra_stream.discarded_bytes, downloads))
    errors: dict[Download, InputError] = {}
    in_a_row = 0
    with locked(folder, folder / _LOCK):
        if kept > shutil.disk_usage(folder).free:
            raise InputError(f"has no room for {size_in_words(kept)}", file=folder)
        for place, download in enumerate(track(downloads, "files")):
            try:
                transfer(download, folder, session)
                in_a_row = 0
            except InputError as error:
                errors[download] = error
                in_a_row = 0 if isinstance(error, Absent) else in_a_row + 1
                if isinstance(error, Unreachable) or in_a_row == _MOST_FAILURES_IN_A_ROW:
                    return errors | dict.fromkeys(downloads[place:], error)
    return errors
