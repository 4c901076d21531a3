"""Compressed chunks of many charts are inflated once, and never served stale."""

import numpy as np
import pytest
import xarray

from emulator.core.archive import open_archive
from formats.errors import InputError
from formats.modern.gridded import chunk_cache, source
from tests.made_up import days

LAT, LON, TIMES = np.arange(20.0, 70), np.arange(100.0), days("2020-01-01", "2020-03-01")
HEIGHTS = 5000.0 + np.arange(len(TIMES))  # of each chart at 500 mb, and 5000 m less at 1000 mb
WANTED = [0, 24, 25, 60]  # from each of three chunks, the last of them short


def write(path, added=0, chunks=(25, 2, 50, 100)):
    by_level = np.stack([HEIGHTS, HEIGHTS - 5000], axis=1) + added
    values = by_level[..., None, None] + np.zeros((len(LAT), 1)) + LON
    axes = {"time": TIMES.astype("M8[ns]"), "level": [500, 1000], "lat": LAT, "lon": LON}
    encoding = {"hgt": {"zlib": True, "complevel": 1, "chunksizes": chunks}}
    dataset = xarray.Dataset({"hgt": (tuple(axes), values, {"units": "m"})}, axes)
    dataset.to_netcdf(path, encoding=encoding)
    return path


def read(archive, quantity="z500", lon=0.0):
    return archive.read(quantity, TIMES[WANTED], LAT[:1], np.array([lon]))[:, 0].tolist()


@pytest.fixture
def openings(monkeypatch):
    found, opened = [], source.opened
    monkeypatch.setattr(source, "opened", lambda *file: found.append(file) or opened(*file))
    return found


def test_a_chunk_is_inflated_once_for_each_level_and_window(tmp_path, openings):
    archive = open_archive(write(tmp_path / "a.nc"))
    assert read(archive) == read(archive) == [5000, 5024, 5025, 5060]
    assert len(openings) == 3
    assert read(archive, "z1000") == [0, 24, 25, 60]
    assert read(archive, lon=7.0) == [5007, 5031, 5032, 5067]


def test_a_small_window_on_small_chunks_opens_the_file_only_once(tmp_path, openings):
    archive = open_archive(write(tmp_path / "a.nc", chunks=(25, 1, 10, 10)))
    assert read(archive) == [5000, 5024, 5025, 5060]
    assert len(openings) == 1


def test_an_archive_opened_before_a_file_was_rewritten_does_not_mislead_a_later_one(tmp_path):
    earlier = open_archive(write(tmp_path / "a.nc"))
    later = open_archive(write(tmp_path / "a.nc", chunks=(30, 2, 50, 100)))
    read(earlier)
    assert later.read("z500", TIMES[[31]], LAT[:1], LON[:1]).item() == 5031


def test_a_file_that_is_rewritten_or_removed_is_not_served_from_memory(tmp_path):
    assert read(open_archive(write(tmp_path / "a.nc")))[0] == 5000
    archive = open_archive(write(tmp_path / "a.nc", added=100))
    assert read(archive)[0] == 5100
    (tmp_path / "a.nc").unlink()
    with pytest.raises(InputError, match=r"a\.nc"):
        read(archive)


def test_the_cache_is_bounded(tmp_path, openings, monkeypatch):
    monkeypatch.setattr(chunk_cache, "_MOST_BYTES", 25 * 8)  # one point of one chunk
    archive = open_archive(write(tmp_path / "a.nc"))
    assert read(archive) == read(archive)
    assert len(openings) == 6
