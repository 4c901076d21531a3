"""Downloading an order into a folder."""

import functools
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from emulator.core.progress import track
from emulator.tools.download import samples, services
from emulator.tools.download.files import Download, on_server, size_in_words
from emulator.tools.download.orders import Order
from emulator.tools.download.session import Absent, Broken, NoAnswer, Session, Unreachable
from emulator.tools.download.transfer import transfer
from formats import limits
from formats.errors import InputError, counted, shown, warn

_MOST_SIZED = 10  # asking the size of more would take as many seconds
_MOST_FAILURES_RUNNING = 3  # after which the service is taken to be down
_LOCK = ".fetch.lock"


def fetch(
    order: Order, folder: Path, base_url: str | None, say: Callable[[str], None]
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
    files = [path for download in downloads for path in _held(download, folder)]
    for name, source in samples.COMPANIONS.get(order.name or "", {}).items():
        if not (folder / name).exists():
            shutil.copyfile(source, folder / name)
        files.append(folder / name)
    return files


def _held(download: Download, folder: Path) -> list[Path]:
    return list(filter(Path.is_file, (download.whole_path(folder), download.partial_path(folder))))


def _report(downloads: list[Download], errors: dict[Download, InputError], folder: Path) -> None:
    """Raise the first failure, and warn of whatever else is less than was asked for."""
    failures, absences = [], []
    for download, error in errors.items():
        if download.kind == "stations" and _held(download, folder):
            warn(f"{error}; the old {download.name} is used")
        elif download.may_be_absent and isinstance(error, Absent):
            absences.append(error)
        else:
            failures.append(error)
    data = [download for download in downloads if download.kind != "stations"]
    lacking = sum(not _held(each, folder) and not each.is_in(folder) for each in downloads)
    if failures:
        tally = f"; {lacking} of {len(downloads)} files did not come"
        raise InputError(f"{failures[0]}{tally if lacking and len(downloads) > 1 else ''}")
    if not data:
        raise InputError(f"{downloads[0].whole_path(folder)}: has no station in that area then")
    if not any(_held(download, folder) for download in data):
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
                f"the Mesonet has no network called {shown(network)}; try one such as NY_ASOS"
            )


def _has_stations(url: str, session: Session) -> bool:
    listing = session.body(url, 50 * limits.MEGABYTE)
    if not listing.rstrip().endswith(b"}"):
        raise Broken("what the server sent is not a list of stations")
    return b'"geometry"' in listing


def _total_bytes(downloads: list[Download], session: Session) -> float:
    """Return the size of them all, judged from those that have one, or 0 if none has."""
    sizes = [each.estimated_bytes for each in downloads if each.estimated_bytes is not None]
    if not sizes:
        with suppress(NoAnswer):  # the download itself will say so
            urls = [each.url for each in downloads[:_MOST_SIZED] if "?" not in each.url]
            sizes = list(filter(None, map(session.length, urls)))
    return sum(sizes) * len(downloads) / len(sizes) if sizes else 0


def _download(
    downloads: list[Download], folder: Path, session: Session, say: Callable[[str], None]
) -> dict[Download, InputError]:
    """Download the files, and return the error of each that did not come."""
    total = _total_bytes(downloads, session)
    size = size_in_words(total) if total else "of a size that the server does not say"
    say(f"fetching {counted(len(downloads), 'file')} into {folder}, {size}")
    errors: dict[Download, InputError] = {}
    failures_running = 0
    with _locked_folder(folder):
        if total > shutil.disk_usage(folder).free:
            raise InputError(f"{folder}: has no room for {size}")
        for place, download in enumerate(track(downloads, "files")):
            try:
                transfer(download, folder, session)
                failures_running = 0
            except InputError as error:
                errors[download] = error
                failures_running = 0 if isinstance(error, Absent) else failures_running + 1
                if isinstance(error, Unreachable) or failures_running == _MOST_FAILURES_RUNNING:
                    return errors | dict.fromkeys(downloads[place:], error)
    return errors


@contextmanager
def _locked_folder(folder: Path) -> Iterator[None]:
    """Make and lock the folder. If it is new and stays empty, remove it afterwards."""
    from filelock import FileLock, Timeout

    new = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / _LOCK, timeout=0):
            yield
    except Timeout:
        new = []
        raise InputError(f"{folder}: another oldcast is fetching into it") from None
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror or error}") from error
    finally:
        with suppress(OSError):  # the lock has been let go by now
            if new and {entry.name for entry in folder.iterdir()} <= {_LOCK}:
                (folder / _LOCK).unlink(missing_ok=True)
                for path in new:
                    path.rmdir()
