"""Asking a server politely: at its pace, and again if it is busy or the line breaks."""

import re
import time
import urllib.request
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any, TypeVar
from urllib.parse import unquote

import urllib3
from attrs import define
from urllib3 import exceptions

from emulator import __version__
from emulator.core.progress import say
from formats.errors import InputError

TIMEOUT = urllib3.Timeout(connect=20, read=120)
_PACE_S = 1.0  # the Mesonet's limit, and kept toward every service
_SUBSET_PACE_S = 5.0  # NOAA's subset service turns away a faster client
_WAITS_S = (5, 20, 60, 120, 300)
_WAITS_OFFLINE_S = (1, 2)  # a server that has never answered is not worth minutes
_LONGEST_WAIT_S = 900
_BUSY = (408, 429, 500, 502, 503, 504)
_ONLY_REDIRECTS = urllib3.Retry(
    total=None, connect=0, read=0, other=0, redirect=5, respect_retry_after_header=False
)
_last_asked: dict[str, float] = {}  # by server, so that one order paces the next
_Received = TypeVar("_Received")


class Absent(InputError):
    """The service answered, and has nothing."""


class Unreachable(InputError):
    """The server has never answered."""


class Broken(Exception):
    """A request that failed, and may succeed later."""

    wait_s = 0.0  # as the server asks


class NoAnswer(Broken):
    """No connection was made."""


class WrongRange(Broken):
    """The server did not send the part of a file that was asked for."""


def _manager(url: str) -> urllib3.PoolManager:
    """Return a connection pool, through the proxy that the environment names, if any."""
    parts = urllib3.util.parse_url(url)
    proxy = urllib.request.getproxies().get(parts.scheme or "")
    if not proxy or urllib.request.proxy_bypass(parts.host or ""):
        return urllib3.PoolManager()
    proxy = proxy if "://" in proxy else f"http://{proxy}"
    try:
        login = urllib3.util.parse_url(proxy).auth
    except exceptions.LocationParseError:  # whose message would show the password
        raise Unreachable(
            f"the address in {parts.scheme}_proxy cannot be read",
            advice="in a password, write # as %23, / as %2F and ? as %3F",
        ) from None
    # urllib3 sends the login as Latin-1, so each escape becomes the very byte that it names.
    headers = urllib3.make_headers(proxy_basic_auth=login and unquote(login, "latin-1"))
    return urllib3.ProxyManager(proxy, proxy_headers=headers)


def from_first_present(urls: Sequence[str], receive: Callable[[str], _Received]) -> _Received:
    """Return what `receive` gets from the first address at which the server has something."""
    absences = []
    for url in urls:
        try:
            return receive(url)
        except Absent as absence:
            absences.append(absence)
    raise absences[0]


@define
class Session:
    has_answered: bool = False

    @contextmanager
    def reply(
        self, url: str, headers: Mapping[str, str] | None = None, method: str = "GET"
    ) -> Iterator[Any]:
        """Yield a successful reply, with its body still to be read."""
        server = "/".join(url.split("/")[:3])
        pace = _SUBSET_PACE_S if "/thredds/ncss/" in url else _PACE_S
        if server in _last_asked:
            time.sleep(min(pace, max(0.0, _last_asked[server] + pace - time.monotonic())))
        sent = {"User-Agent": f"oldcast/{__version__}", **(headers or {})}
        try:
            with _manager(url) as manager:
                response = manager.request(
                    method,
                    url,
                    headers=sent,
                    retries=_ONLY_REDIRECTS,
                    timeout=TIMEOUT,
                    preload_content=False,
                )
                self.has_answered = True
                with response:
                    if response.status >= 300:
                        raise _refusal(url.split("?")[0], response)
                    if response.status == 206:
                        _check_range(sent.get("Range", ""), response)
                    yield response
        except (exceptions.MaxRetryError, exceptions.LocationValueError) as error:
            reason = getattr(error, "reason", None)
            if isinstance(reason, exceptions.ProtocolError | exceptions.ReadTimeoutError):
                raise Broken("the connection broke") from None
            raise NoAnswer(f"cannot be reached ({_cause(error)})") from None
        except exceptions.HTTPError:
            raise Broken("the connection broke") from None
        finally:
            _last_asked[server] = time.monotonic()

    def with_retries(self, url: str, receive: Callable[[], _Received]) -> _Received:
        """Return what `receive` gets, trying again for some minutes while it raises Broken."""
        address, failures = url.split("?")[0], 0
        while True:
            try:
                return receive()
            except Broken as trouble:
                is_offline = isinstance(trouble, NoAnswer) and not self.has_answered
                waits = _WAITS_OFFLINE_S if is_offline else _WAITS_S
                if failures >= len(waits):
                    if is_offline:
                        raise Unreachable(str(trouble), file=address) from None
                    advice = "run the command again later, and the download goes on from here"
                    raise InputError(str(trouble), file=address, advice=advice) from None
                wait = max(waits[failures], min(trouble.wait_s, _LONGEST_WAIT_S))
                if wait > _WAITS_S[0]:
                    say(f"{address}: {trouble}; trying again in {wait:.0f} s")
                time.sleep(wait)
                failures += 1

    def body(self, url: str, most: int) -> bytes:
        with self.reply(url) as response:
            return b"".join(pieces_of(response, most))

    def length(self, url: str) -> int | None:
        """Return the size of the server's file in bytes, or None if it will not say."""
        try:
            with self.reply(url, method="HEAD") as response:
                return int(response.headers["Content-Length"])
        except NoAnswer:
            raise
        except (Broken, InputError, KeyError, ValueError):
            return None


def _check_range(asked: str, response: Any) -> None:
    wanted = re.fullmatch(r"bytes=(\d+)-(\d*)", asked)
    sent = re.fullmatch(r"bytes (\d+)-(\d+)/(\d+)", response.headers.get("Content-Range", ""))
    if wanted and sent:
        first, last, total = map(int, sent.groups())
        if first == int(wanted[1]) and last == min(int(wanted[2] or last), total - 1):
            return
    raise WrongRange("the server sent the wrong part of the file")


def pieces_of(response: Any, most: int) -> Iterator[bytes]:
    for piece in iter(lambda: response.read1(2**16, decode_content=True), b""):
        if (most := most - len(piece)) < 0:
            raise InputError("the reply is far larger than it should be", file=response.url)
        yield piece


def _cause(error: Exception) -> str:
    reason = getattr(error, "reason", error)
    if type(reason) is exceptions.ConnectTimeoutError:
        return "it does not answer"
    return str(getattr(reason.__cause__, "strerror", None) or reason)[:120]


def _refusal(address: str, response: Any) -> InputError | Broken:
    answer = f"the server answered {response.status} {response.reason}"
    if response.status == 416:
        return WrongRange(answer)
    if response.status in _BUSY:
        busy = Broken(answer)
        with suppress(exceptions.InvalidHeader):
            busy.wait_s = _ONLY_REDIRECTS.get_retry_after(response) or 0.0
        return busy
    if response.status in (400, 422):  # its explanation is in the body
        body = re.sub(r"<[^>]*>", " ", response.read(4096).decode(errors="replace"))
        answer += f": {' '.join(body.split())[:200]}" if body.strip() else ""
    error = Absent if response.status == 404 else InputError
    return error(answer, file=address)
