"""Downloading an order into a folder."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from emulator.core.progress import track
from emulator.download import samples, services
from emulator.download.files import Download, on_server, size_in_words
from emulator.download.orders import Order
from emulator.download.session import Absent, Session
from emulator.download.transfer import size_of, transfer
from formats import limits
from formats.errors import InputError, counted, shown, warn

_MOST_SIZED = 10  # asking the size of more would take as many seconds
_LOCK = ".fetch.lock"


def fetch(
    order: Order, folder: Path, base_url: str | None, say: Callable[[str], None]
) -> list[Path]:
    """Download what is lacking, after telling `say` its size, and return all the order's files."""
    session, tried, absences = Session(), set(), []
    while lacking := [download for download in order.lacking(folder) if download not in tried]:
        tried.update(lacking)
        _check_networks(order.network, base_url, session)
        downloads = [download.moved_to(base_url) for download in lacking]
        absences += _download(downloads, folder, session, say)
    files: list[Path] = []
    for download in order.downloads(folder):
        files += filter(Path.is_file, (download.whole_path(folder), download.partial_path(folder)))
    if absences and not any(
        download.kind != "stations" and _has_any(download, folder)
        for download in order.downloads(folder)
    ):
        raise absences[0]
    if absences:
        warn(f"{absences[0]}; {counted(len(absences), 'such file')} left out")
    for name, source in samples.COMPANIONS.get(order.name or "", {}).items():
        if not (folder / name).exists():
            shutil.copyfile(source, folder / name)
        files.append(folder / name)
    return files


def _has_any(download: Download, folder: Path) -> bool:
    return download.whole_path(folder).is_file() or download.partial_path(folder).is_file()


def _check_networks(networks: Sequence[str], base_url: str | None, session: Session) -> None:
    for network in services.networks_in_doubt(networks):
        listing = session.text(
            on_server(services.network_list(network).url, base_url), 50 * limits.MEGABYTE
        )
        if '"geometry"' not in listing:
            raise InputError(
                f"the Mesonet has no network called {shown(network)}; try one such as NY_ASOS"
            )


def _download(
    downloads: list[Download], folder: Path, session: Session, say: Callable[[str], None]
) -> list[Absent]:
    """Download the files, and return the errors of those that were allowed to be absent."""
    estimated = [download for download in downloads if download.estimated_bytes is not None]
    sized = estimated or downloads[:_MOST_SIZED]
    sizes = [known for download in sized if (known := size_of(download, session)) is not None]
    total = sum(sizes) * len(downloads) / len(sizes) if sizes else 0
    size = size_in_words(total) if sizes else "of a size that the server does not say"
    say(f"fetching {counted(len(downloads), 'file')} into {folder}, {size}")
    absences = []
    with _locked_folder(folder):
        if total > shutil.disk_usage(folder).free:
            raise InputError(f"{folder}: has no room for {size}")
        for download in track(downloads, "files"):
            try:
                transfer(download, folder, session)
            except Absent as absence:
                if not download.may_be_absent:
                    raise
                absences.append(absence)
    return absences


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
