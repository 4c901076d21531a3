"""The loopback server stands as the proxy, too."""

from base64 import b64decode

import pytest

from tests import faulty_server


@pytest.fixture
def set_proxy(server, monkeypatch):
    monkeypatch.setattr("urllib.request.proxy_bypass", lambda _: False)
    return lambda login: monkeypatch.setenv("http_proxy", server.url.replace("//", f"//{login}@"))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("ann:p%40ss%3A%2F%23%25", "ann:p@ss:/#%"),
        ("lab%5Cann:a+b", "lab\\ann:a+b"),
        ("ann:%E2%82%AC", "ann:€"),
        ("ann:€", "ann:€"),
    ],
)
def test_a_login_is_percent_decoded(fetch, set_proxy, monkeypatch, typed, meant):
    logins, answer = set(), faulty_server.Handler.answer

    def noting_login(handler, *arguments, **options):
        logins.add(b64decode(handler.headers["Proxy-Authorization"].split()[1]).decode())
        answer(handler, *arguments, **options)

    monkeypatch.setattr(faulty_server.Handler, "answer", noting_login)
    set_proxy(typed)
    assert (fetch("normals").status, logins) == (0, {meant})


def test_an_address_that_cannot_be_read_is_not_shown(fetch, server, set_proxy):
    set_proxy("ann:secret#1")
    finished = fetch("normals")
    assert (finished.status, server.asked, "secret" in finished.err) == (2, [], False)
    assert "http_proxy cannot be read" in finished.err
