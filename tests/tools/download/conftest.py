import pytest


@pytest.fixture
def fetch(oldcast, server, tmp_path):
    return lambda *words: oldcast(
        "fetch", *words, "--into", tmp_path / "d", "--base-url", server.url
    )
