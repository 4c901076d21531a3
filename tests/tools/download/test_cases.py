import hashlib
from collections import Counter

import numpy as np
import pandas as pd
import pytest

from emulator.tools.download import samples
from emulator.tools.download.cases import all_cases, case_called
from tests import loopback


@pytest.fixture(scope="module")
def into(tmp_path_factory):
    """Shared, as a user's would be, so that BESK's nine cases fetch just once."""
    return tmp_path_factory.mktemp("cases")


@pytest.fixture
def made_up_daily_sample(server, monkeypatch, tmp_path):
    dates, files, rows = pd.date_range("1920", "1947"), {}, ["sample,file,url,bytes,sha256"]
    for number, download in enumerate(samples.sample("us-daily")[:9]):
        mean = (
            (50 + 8 * np.random.RandomState(number).normal(size=len(dates) // 7 + 1))
            .repeat(7)[: len(dates)]
            .round()
        )
        body = (
            pd.DataFrame({"Date": dates, "tmax": mean + 10, "tmin": mean - 10, "prcp": 0.25})
            .to_csv()
            .encode()
        )
        files[f"/{download.name}"] = body
        rows.append(
            f"us-daily,{download.name},{server.url}/{download.name},{len(body)},{hashlib.sha256(body).hexdigest()}"
        )
    (tmp_path / "samples.csv").write_text("\n".join(rows))
    monkeypatch.setattr(samples, "LIST", tmp_path / "samples.csv")
    server.files = files.get


def test_the_list(oldcast):
    counts = Counter(case["program"] for case in oldcast.json("cases")["cases"])
    assert counts == {"fnwc": 3, "besk": 9, "sam": 1, "dool": 1, "ho": 1}
    assert "no case is called" in oldcast.refusal("cases", "bjerknes")


@pytest.mark.parametrize("case", all_cases(), ids=lambda case: case.name)
def test_every_case_runs_from_end_to_end(oldcast, server, into, case, request):
    if case.program == "ho":
        request.getfixturevalue("made_up_daily_sample")
    figures = oldcast.json("cases", case.name, "--into", into, "--base-url", server.url)["figures"]
    assert figures
    for figure in figures:
        assert np.shape(figure["ours"]) == np.shape(figure["printed"])
        assert None not in np.ravel(figure["ours"]).tolist()
    if case.program == "besk":
        assert figures[0]["ours"] == 18  # the stations that the made-up IGRA has on the grid


@pytest.mark.parametrize("name", ["fnwc-1971-12-20", "dool-1966-01-30"])
def test_one_date_needs_only_its_season(name, tmp_path):
    sizes = [download.estimated_bytes or 0 for _, download in case_called(name).lacking(tmp_path)]
    assert 30e6 < sum(sizes) < 250e6


def test_offline_it_names_the_files_and_their_place(oldcast, server, tmp_path):
    server.shutdown()
    server.server_close()
    words = "cases", "ho-nashville", "--into", tmp_path / "d", "--base-url", server.url
    finished = oldcast(*words)
    assert (finished.status, "cannot be reached" in finished.err) == (2, True)
    assert "needs 25 files, USW00014739.csv to " in finished.err
    assert len(oldcast.json(*words, "--needs")["needs"]) == 25
    assert not (tmp_path / "d").exists()


def test_sams_case_falls_back_to_06z_and_says_so(oldcast, server, tmp_path):
    text = oldcast.printout("cases", "sam-1969-07-03", "--into", tmp_path, "--base-url", server.url)
    assert "FOUS KWBC 030700" in text
    assert "07Z HAS TOO FEW REPORTS, SO THE RUN STARTS AT 06Z" in text
    ours = text.splitlines()[4][4:39]
    assert f"FIGURE 3, CAR\n  PAPER 049 0204 058 0506 068 0508 080 0509\n  OURS  {ours}" in text


def test_files_put_in_place_by_hand_are_used(oldcast, server, tmp_path):
    for path, download in case_called("sam-1969-07-03").lacking(tmp_path):
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(loopback.services(download.url).replace(b"03 06:00", b"03 07:00"))
    text = oldcast.printout("cases", "sam-1969-07-03", "--into", tmp_path, "--base-url", server.url)
    assert ("FOUS KWBC 030800" in text, server.asked) == (True, [])
