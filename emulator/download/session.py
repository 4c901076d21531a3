"""Asking a server politely: a second apart, and again if it is busy or the line breaks."""

import re
import time
import urllib.request
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

import urllib3
from attrs import define
from urllib3 import exceptions

from emulator import __version__
from formats.errors import InputError

SECONDS_BETWEEN_REQUESTS = 1.0  # the Mesonet's limit, and kept toward every service
TIMEOUT = urllib3.Timeout(connect=20, read=120)
_LONGEST_WAIT_S = 300
_Received = TypeVar("_Received")


class Absent(InputError):
    """The service answered, and has nothing."""


class Broken(Exception):
    """A reply that stopped short."""


class _BoundedRetry(urllib3.Retry):
    def get_backoff_time(self) -> float:
        return max(super().get_backoff_time(), SECONDS_BETWEEN_REQUESTS)

    def parse_retry_after(self, retry_after: str) -> float:
        return min(super().parse_retry_after(retry_after), _LONGEST_WAIT_S)


_RETRIES = _BoundedRetry(
    total=None,
    connect=2,
    read=4,
    status=4,
    redirect=5,
    other=0,
    status_forcelist=(429, 500, 502, 503, 504),
    backoff_factor=1,
    raise_on_status=False,
)


def _manager(url: str) -> urllib3.PoolManager:
    """Return a connection pool, through the proxy that the environment names, if any."""
    parts = urllib3.util.parse_url(url)
    proxy = urllib.request.getproxies().get(parts.scheme or "")
    if not proxy or urllib.request.proxy_bypass(parts.host or ""):
        return urllib3.PoolManager()
    proxy = proxy if "://" in proxy else f"http://{proxy}"
    headers = urllib3.make_headers(proxy_basic_auth=urllib3.util.parse_url(proxy).auth)
    return urllib3.ProxyManager(proxy, proxy_headers=headers)


@define
class Session:
    retries: urllib3.Retry = _RETRIES
    not_before: float = 0.0

    @contextmanager
    def reply(
        self, url: str, headers: Mapping[str, str] | None = None, method: str = "GET"
    ) -> Iterator[Any]:
        """Yield a successful reply, with its body still to be read."""
        time.sleep(max(0.0, self.not_before - time.monotonic()))
        sent = {"User-Agent": f"oldcast/{__version__}", **(headers or {})}
        address = url.split("?")[0]
        try:
            with _manager(url) as manager:
                response = manager.request(
                    method,
                    url,
                    headers=sent,
                    retries=self.retries,
                    timeout=TIMEOUT,
                    preload_content=False,
                )
                with response:
                    if response.status >= 300:
                        raise _refusal(address, response)
                    yield response
        except (exceptions.MaxRetryError, exceptions.LocationValueError) as error:
            raise InputError(f"{address}: cannot be reached ({_cause(error)})") from None
        except exceptions.HTTPError:
            raise Broken("the connection broke") from None
        finally:
            self.not_before = time.monotonic() + SECONDS_BETWEEN_REQUESTS

    def with_retries(self, url: str, receive: Callable[[], _Received]) -> _Received:
        """Return what `receive` gets. Unlike urllib3, try again if the body breaks off."""
        retries = self.retries
        while True:
            try:
                return receive()
            except Broken as trouble:
                try:
                    retries = retries.increment("GET", url, error=exceptions.ProtocolError())
                except exceptions.HTTPError:
                    raise InputError(
                        f"{url.split('?')[0]}: {trouble}; run the command again later, and it "
                        f"goes on from here"
                    ) from None
                retries.sleep()

    def text(self, url: str, most: int) -> str:
        def receive() -> str:
            with self.reply(url) as response:
                return b"".join(pieces_of(response, most)).decode(errors="replace")

        return self.with_retries(url, receive)


def pieces_of(response: Any, most: int) -> Iterator[bytes]:
    for piece in iter(lambda: response.read1(2**16, decode_content=True), b""):
        if (most := most - len(piece)) < 0:
            raise InputError(f"{response.url}: the reply is far larger than it should be")
        yield piece


def _cause(error: Exception) -> str:
    reason = getattr(error, "reason", error)
    if type(reason) in (exceptions.ConnectTimeoutError, exceptions.ReadTimeoutError):
        return "it does not answer"
    return str(getattr(reason.__cause__, "strerror", None) or reason)[:120]


def _refusal(address: str, response: Any) -> InputError:
    said = f"{address}: the server answered {response.status} {response.reason}"
    if response.status in (400, 422):  # its explanation is in the body
        body = re.sub(r"<[^>]*>", " ", response.read(4096).decode(errors="replace"))
        said += f": {' '.join(body.split())[:200]}" if body.strip() else ""
    return Absent(said) if response.status == 404 else InputError(said)
