import contextlib
import gc
import http.server
import importlib
import json
import os
import shutil
import threading
from pathlib import Path

import pytest
from attrs import frozen
from hypothesis import HealthCheck, Phase, settings

from emulator.commands.main import main
from emulator.runs.folder import RunFolder
from emulator.tools.download.files import data_folder
from emulator.tools.download.samples import all_samples
from tests import faulty_server, loopback

DOWNLOADS = data_folder().absolute()

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# Hypothesis also draws on the constants of whichever of our modules happen to be imported, so a
# seeded test's examples would depend on the tests before it. No setting turns that off.
with contextlib.suppress(ImportError):
    importlib.import_module("hypothesis.internal.conjecture.providers").is_local_module_file = (
        lambda _path: False
    )
# For tests/mutate.py, which needs to know that an example fails and not the smallest one.
settings.register_profile("mutants", settings(), phases=[Phase.explicit, Phase.generate])


def pytest_collection_finish():
    """Spare the garbage collector from walking all the imported libraries, again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def data():
    """The test data that may not be republished."""
    beside = Path(__file__).parents[2] / "shared" / "data"
    folder = Path(os.environ.get("OLDCAST_TEST_DATA", beside)).resolve()
    if not folder.is_dir():
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("the test data are absent; see Tests in docs/architecture.md")
    return folder


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(
            "Chromium is not on the PATH"
        )
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@frozen
class Finished:
    status: int
    out: str
    err: str


@frozen
class Command:
    capsys: pytest.CaptureFixture

    def __call__(self, *arguments):
        self.capsys.readouterr()
        status = main([str(argument) for argument in arguments])
        return Finished(status, *self.capsys.readouterr())

    def text(self, *arguments):
        finished = self(*arguments)
        assert finished.status == 0, finished.err
        return finished.out

    def printout(self, *arguments):
        text = self.text(*arguments)
        assert text == text.upper()
        assert max(map(len, text.splitlines())) <= 69
        return text

    def json(self, *arguments):
        return json.loads(self.text(*arguments, "--json"), parse_constant=pytest.fail)

    def refusal(self, *arguments):
        finished = self(*arguments)
        assert (finished.status, finished.out) == (2, "")
        assert finished.err.count("\n") == 1, finished.err
        return finished.err


@pytest.fixture
def no_charts(monkeypatch):
    """Run folders are written without their charts, which take most of the time."""
    monkeypatch.setattr(RunFolder, "charts", ())


@pytest.fixture
def oldcast(capsys):
    return Command(capsys)


@pytest.fixture(autouse=True)
def no_downloads(monkeypatch, tmp_path_factory):
    """No test sees what its user has fetched, except through `samples`."""
    monkeypatch.setenv("OLDCAST_DATA", str(tmp_path_factory.getbasetemp() / "nothing"))


@pytest.fixture(scope="session")
def samples(request, tmp_path_factory):
    """The sets that `oldcast fetch sample` gets: as fetched, or else as the test data has them."""
    if all((DOWNLOADS / name).is_dir() for name in all_samples()):
        return DOWNLOADS
    data, folder = request.getfixturevalue("data"), tmp_path_factory.mktemp("samples")
    for name, downloads in all_samples().items():
        if (data / name).is_dir():
            shutil.copytree(data / name, folder / name)
        else:
            (folder / name).mkdir()
            for download in downloads:
                shutil.copy(data / "gempak" / download.name, folder / name)
    return folder


@pytest.fixture
def server(monkeypatch):
    """On loopback, with a clock that only sleeping moves."""
    clock = [0.0]

    class Time:
        monotonic = time = staticmethod(lambda: clock[0])
        sleep = staticmethod(lambda seconds: clock.append(clock.pop() + seconds))

    monkeypatch.setattr("emulator.tools.download.session.time", Time)
    monkeypatch.setattr("emulator.tools.download.session._last_asked", {})
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with http.server.HTTPServer(("127.0.0.1", 0), faulty_server.Handler) as running:
        running.asked, running.troubles, running.clock, running.etag = [], [], clock, '"one"'
        running.url, running.files = f"http://127.0.0.1:{running.server_port}", loopback.services
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        running.shutdown()
