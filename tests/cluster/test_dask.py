import os
import signal
import socket
import threading
import time

import numpy as np
import pytest
import xarray as xr
from distributed import Client, LocalCluster

from emulator.core import cluster as cluster_module
from tests.made_up import weather


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster, set_as_default=False) as connected,
    ):
        yield connected


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made, home = weather("1998-01-01T12"), tmp_path_factory.mktemp("cluster")
    made.z500[made.index("2001-01-20T12"), 4, 6] = -32767
    made.write(home / "a.nc")
    return home


@pytest.mark.parametrize(
    "words",
    [
        ("fnwc", "verify", "--from", "2002-11-01", "--to", "2004-02-01"),
        ("dool", "verify", "--at", "46,0"),
    ],
)
def test_a_cluster_gives_the_same_scores_and_warnings(oldcast, client, folder, monkeypatch, words):
    monkeypatch.chdir(folder)  # which the workers are not in
    here, there = (
        oldcast(*words, "--archive", "a.nc", "--json", *more)
        for more in ((), ("--scheduler", client.scheduler.address))
    )
    assert (there.status, there.out) == (0, here.out)
    assert "impossible value" in there.err


def test_a_worker_killed_in_mid_run_changes_nothing(oldcast, client, folder):
    killed, pids = [], client.run(os.getpid)

    def kill_a_busy_worker():
        deadline = time.monotonic() + 60
        while not killed and time.monotonic() < deadline:
            for address in (
                address for address, tasks in client.processing().items() if tasks and not killed
            ):
                os.kill(pids[address], signal.SIGKILL)
                killed.append(address)

    killer = threading.Thread(target=kill_a_busy_worker)
    killer.start()
    oldcast.text(
        "fnwc",
        "bank",
        folder / "there",
        "--archive",
        folder / "a.nc",
        "--scheduler",
        client.scheduler.address,
    )
    killer.join()
    oldcast.text("fnwc", "bank", folder / "here", "--archive", folder / "a.nc")
    assert killed
    assert np.array_equal(*(np.fromfile(folder / name, np.uint8) for name in ("here", "there")))


def test_a_scheduler_that_does_not_answer(oldcast, folder, monkeypatch):
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        words = "dool", "verify", "--archive", folder / "a.nc", "--at", "46,0", "--scheduler"
        assert "no Dask scheduler answers" in oldcast.refusal(
            *words, f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        )


@pytest.mark.parametrize("program", ["fnwc", "dool"])
def test_a_cluster_writes_the_same_hindcast(oldcast, client, folder, program):
    words = "--archive", folder / "a.nc", "--days", 2, "--every", 40
    here, there = folder / f"{program}-here.nc", folder / f"{program}-there.nc"
    oldcast.text(program, "hindcast", here, *words)
    oldcast.text(program, "hindcast", there, *words, "--scheduler", client.scheduler.address)
    xr.testing.assert_identical(xr.load_dataset(here), xr.load_dataset(there))
