"""`play` types a machine run by the machine's clock. The clock here is a fake."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from emulator.runs.typing_times import as_stored, read_typing_times
from oldcast import besk

pytestmark = pytest.mark.usefixtures("no_charts")
SAMPLES = Path(__file__).parents[1] / "samples"
UNTIMED = SAMPLES / "release-1.2.0" / "runs" / "besk-machine"
REPORT = {"station": ["A"], "time": "2008-12-08T12", "lat": 55, "lon": 0, "height_m": 6100}


@pytest.fixture
def played(oldcast, monkeypatch):
    """Play a folder, and return what was sent, and the time of each sending."""

    def play(*words):
        now, sent = [0.0], []

        def sleep(seconds):
            now[0] += seconds

        with monkeypatch.context() as patch:
            patch.setattr("time.sleep", sleep)
            patch.setattr("time.monotonic", lambda: now[0])
            patch.setattr(
                "click.echo", lambda text, err=False, **_: err or sent.append((text, *now))
            )
            oldcast.text("play", *words)
        texts, seconds = zip(*sent, strict=True)
        return "".join(texts), np.array(seconds)

    return play


def test_a_machine_run_is_typed_with_the_pauses_of_its_clock(oldcast, played, tmp_path):
    run = besk.run(pd.DataFrame(REPORT), machine=True)
    folder, machine = run.save(tmp_path / "run"), run.computed.machine
    text, seconds = played(folder, "--speed", 10)
    assert text == machine.typed
    clock = 10 * seconds
    assert np.abs(clock - np.array(machine.typed_us) / 1e6).max() <= 1 / 24
    by_part = machine.clock.seconds_by_part
    assert clock[0] > by_part["I"] + by_part["IV"] > 60  # the first flag waits for the tapes
    assert clock[-1] == pytest.approx(machine.clock.seconds, abs=0.3)
    assert np.median(np.diff(clock)) == pytest.approx(1 / 12, rel=1e-4)

    times = folder / "machine" / "typing.json"
    assert times.stat().st_size < 10_000
    stored = json.loads(times.read_text())
    for damage, words in [
        ({"version": 2}, "reads up to 1"),
        ({"characters": 3}, "another length"),
        ({"resumed_us": {"5": 0}}, "do not run forward"),
        ({"character_us": float("nan")}, "do not run forward"),
        ({"resumed_us": []}, "not the record of the typing"),
    ]:
        times.write_text(json.dumps(stored | damage))
        assert words in oldcast.refusal("play", folder)
    times.unlink()
    assert "is missing" in oldcast.refusal("play", folder)


def test_a_folder_without_times_is_typed_steadily(played):
    text, seconds = played(UNTIMED, "--speed", 2)
    assert text == (UNTIMED / "machine" / "typewriter.txt").read_text()
    assert seconds == pytest.approx(np.arange(len(text)) / 24)


def test_control_codes_are_not_sent(oldcast, tmp_path):
    folder = shutil.copytree(UNTIMED, tmp_path / "run")
    (folder / "machine" / "typewriter.txt").write_text("1\x1b2\n")
    assert oldcast.text("play", folder, "--speed", 1e9, "--crcrlf") == "1?2\r\r\n"


def test_version_1_of_the_times():
    sample = SAMPLES / "typing-1.json"
    assert read_typing_times(sample, 4) == [2, 2.1, 2.2, 5]
    assert as_stored([2_000_000, 2_101_000, 2_202_000, 5_000_000], 100_000) == sample.read_bytes()
