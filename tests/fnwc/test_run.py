import numpy as np
import pytest
import xarray
from scipy.interpolate import RegularGridInterpolator

from emulator import InputWarning, fnwc
from emulator.fnwc.method.grid import GRID
from formats.arrays import DAY
from formats.period import dates_message
from tests.made_up import at, weather, write_grid

BASE = "2004-01-10T12"


def ranking(forecast):
    return [(str(each.date), round(each.n, 6), each.accepted) for each in forecast.analogs]


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return weather().write(tmp_path_factory.mktemp("plain") / "a.nc")


def test_the_ten_dates_for_europe(oldcast, samples):
    """They come from a separate trial calculation on the same files."""
    found = oldcast.json(
        "fnwc", "run", "--archive", samples / "europe-2000-2010", "--date", "2010-01-15"
    )
    assert sorted(each["date"][:10] for each in found["analogs"] if each["accepted"]) == [
        *("2000-12-31", "2001-01-20", "2001-01-21", "2001-02-10", "2003-02-10"),
        *("2005-01-14", "2006-01-14", "2009-01-14", "2009-01-28", "2009-01-29"),
    ]
    assert (found["date"], found["points"], found["simulated"]) == ("2010-01-15T12:00", 75, False)
    assert (found["limits"], len(found["analogs"])) == ([1.25, 2.5], 40)


def test_the_embedded_run_says_that_it_is_simulated(oldcast):
    message = dates_message.parse(oldcast.printout("fnwc", "run").encode())
    assert "SIMULATED DATA - NOT OBSERVED WEATHER" in message.remarks
    assert sum(row.accepted for row in message.rows) == 10
    assert None not in message.composite
    order = [(row.dtg[2:4], row.dtg) for row in message.rows]
    assert order == sorted(order)


@pytest.mark.parametrize(("year", "offset"), [(2001, -30), (2002, 7), (2003, 30)])
def test_a_planted_sequence_ranks_first_even_at_the_windows_edge(tmp_path, year, offset):
    made = weather()
    planted = at(f"{year}-01-10T12") + offset * DAY
    source, target = made.index(BASE), made.index(planted)
    for field in (made.z500, made.slp):
        field[target - 10 : target + 1] = field[source - 10 : source + 1]
    best = fnwc.run(made.write(tmp_path / "a.nc"), BASE).analogs[0]
    assert (best.date, best.accepted) == (planted, True)
    assert best.areas[0] == pytest.approx(1)


def test_units_conventions_and_the_split_into_files_change_nothing(tmp_path, plain):
    made = weather()
    for name, part in (("b", slice(0, 700)), ("a", slice(700, None))):
        axes = made.times[part], made.lat[::-1], made.lon % 360
        write_grid(
            tmp_path / f"z{name}.nc", *axes, z=(made.z500[part, ::-1] * 9.80665, "m**2 s**-2")
        )
        write_grid(
            tmp_path / f"s{name}.nc", *axes, z1000=((made.slp[part, ::-1] - 1000) * 0.83, "dam")
        )
    other, expected = fnwc.run(tmp_path / "*.nc", BASE), fnwc.run(plain, BASE)
    assert ranking(other) == ranking(expected)
    assert other.slp_hpa == pytest.approx(expected.slp_hpa, nan_ok=True)


def test_nothing_after_the_issue_time_matters(tmp_path, plain):
    base = "2003-01-10T12"
    made = weather()
    made.z500[made.index(base) + 1 :] = weather(seed=2).z500[made.index(base) + 1 :]
    expected = fnwc.run(plain, base)
    for changed in (made, made.only(made.times <= at(base))):
        found = fnwc.run(changed.write(tmp_path / "a.nc"), base)
        assert ranking(found) == ranking(expected)
        assert np.array_equal(found.z500_m, expected.z500_m, equal_nan=True)
    assert fnwc.run(plain, base, research=True).computed.candidates.dates.max() == at(
        "2004-02-09T12"
    )


@pytest.mark.parametrize(
    ("base", "first", "last"),
    [("2004-01-10", "2002-12-11", "2003-02-09"), ("2004-02-29", "2003-01-29", "2003-03-30")],
)
def test_the_window_crosses_new_year_and_leap_day(plain, base, first, last):
    dates = fnwc.run(plain, base).computed.candidates.dates
    assert (dates[-61], dates[-1]) == (at(first + "T12"), at(last + "T12"))


def test_the_composite_is_the_mean_of_the_members_sequels(plain):
    made, forecast = weather(), fnwc.run(plain, BASE)
    assert len(forecast.z500_m) == 19
    sequels = [made.z500[made.index(each.date) + 7] for each in forecast.analogs if each.accepted]
    mean = RegularGridInterpolator((made.lat, made.lon), np.mean(sequels, axis=0))
    points = tuple(each[forecast.computed.covered] for each in GRID.lat_lon)
    assert forecast.z500_m[7][forecast.computed.covered] == pytest.approx(mean(points))


def test_a_missing_day_costs_the_29_candidates_that_need_it(tmp_path, plain):
    made = weather()
    found = fnwc.run(made.only(made.times != at("2002-01-15T12")).write(tmp_path / "a.nc"), BASE)
    whole = fnwc.run(plain, BASE)
    assert len(found.computed.candidates.dates) == len(whole.computed.candidates.dates) - 29
    assert len(found.computed.candidates.skipped) == len(whole.computed.candidates.skipped) + 28


def test_an_undeclared_sentinel_is_missing_data(tmp_path):
    made = weather()
    made.z500[made.index("2002-01-15T12"), 3, 5] = -32767
    with pytest.warns(InputWarning, match="1 impossible value .* at 2002-01-15T12:00"):
        found = fnwc.run(made.write(tmp_path / "a.nc"), BASE)
    assert at("2002-01-15T12") in found.computed.candidates.skipped


def test_bad_input_names_its_cause(oldcast, tmp_path, plain):
    def refusal(archive, date=BASE):
        return oldcast.refusal(
            "fnwc", "run", "--archive", archive, "--date", date, "--out", tmp_path / "run"
        )

    made = weather()
    assert "outside the archive" in refusal(plain, "1990-01-01")
    assert "only 0 candidates" in refusal(plain, "2000-06-01")
    assert "no such file" in refusal(tmp_path / "absent.nc")
    upper = write_grid(tmp_path / "z.nc", made.times, made.lat, made.lon, z500=(made.z500, "m"))
    assert "has no sea-level pressure or 1000 mb height" in refusal(upper)
    holed = made.only(made.times != at("2004-01-04T12")).write(tmp_path / "holed.nc")
    assert "2004-01-04T12:00 is missing" in refusal(holed)
    for form in ("NETCDF4", "NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA"):
        cut = made.write(tmp_path / "cut.nc", form=form)
        assert fnwc.run(cut, BASE, days=0).computed.points > 0
        cut.write_bytes(cut.read_bytes()[:-8])
        assert "truncated" in refusal(cut)
    assert not (tmp_path / "run").exists()


def test_the_trace_says_why(oldcast, plain):
    def trace(date):
        text = oldcast.printout("fnwc", "run", "--archive", plain, "--date", BASE, "--trace", date)
        return " ".join(text.split("TRACE OF")[1].split())

    forecast = fnwc.run(plain, BASE)
    kept = next(each for each in forecast.analogs if each.accepted)
    assert f"AVERAGE N {kept.n:.4f}" in trace(kept.date)
    assert "KEPT" in trace(kept.date)
    assert "FAILED THE HISTORY" in trace(
        next(each for each in forecast.analogs if not each.passed).date
    )
    assert "NOT AMONG THE BEST 40" in trace(
        forecast.computed.candidates.dates[forecast.computed.n[0].argmin()]
    )
    assert "HAS A HOLE" in trace("2000-01-03")
    assert "NOT A CANDIDATE" in trace("2002-07-01")


def test_the_run_folder(oldcast, tmp_path, plain):
    out = tmp_path / "run"
    printed = oldcast.text(
        "fnwc", "run", "--archive", plain, "--date", BASE, "--days", 1, "--out", out
    )
    assert (out / "printout.txt").read_text() == (out / "dates_message.txt").read_text() == printed
    assert sorted(path.stem for path in out.glob("*.png")) == [
        "funnel",
        "psal-00",
        "psal-01",
        "sl5al-00",
        "sl5al-01",
    ]
    with xarray.open_dataset(out / "fields.nc") as fields:
        assert fields.z500.shape == fields.slp.shape == (2, 63, 63)
        assert fields.time[1] == at("2004-01-11T12")
        assert fields.lat.shape == (63, 63)
