"""Our quicker reading of GEMPAK's station files gives what gempakio's own does."""

import gempakio
import numpy as np
import pytest

from formats.files import File
from formats.modern.gempak_reports import is_of_other_days
from formats.modern.gempak_stations import soundings_at, surface_reports


def test_packed_reports_are_unpacked_alike(data, monkeypatch):
    path = data / "gempak" / "hrcbob.sfc"
    ours = surface_reports(path)
    monkeypatch.delattr("formats.modern.gempak_stations._QuickUnpacking._unpack_real")
    assert len(ours) > 20_000
    assert ours == surface_reports(path)


def test_a_soundings_level_is_the_one_in_its_dataset(data):
    path = data / "gempak" / "hrcbob.snd"
    ours = [levels[0] for each, levels in soundings_at(path, 500) if each["STID"] == "ALB"]
    theirs = gempakio.GempakSounding(path).snxarray(station_id="ALB")
    assert len(ours) > 2
    for level, dataset in zip(ours, theirs, strict=True):
        assert {"hght", "drct"} <= set(level)
        np.testing.assert_equal(level, {name: dataset[name].sel(pres=500).item() for name in level})


@pytest.mark.parametrize(
    ("name", "is_passed_over"),
    [
        ("19740403_sao.sfc", False),
        ("19740403_upa.snd", False),
        ("hrcbob.sfc", True),
        ("hrcbob.snd", True),
        ("hrcbob.grd", False),  # not reports, and so not for this to judge
    ],
)
def test_a_file_of_other_days_is_known_by_its_directory(data, name, is_passed_over):
    period = np.datetime64("1974-04-03T00:00"), np.datetime64("1974-04-06T00:00")
    assert is_of_other_days(File(data / "gempak" / name), period) == is_passed_over
