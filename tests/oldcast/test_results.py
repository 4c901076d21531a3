import subprocess
import sys

import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure

import oldcast

PROGRAMS = ["ho", "besk", "sam", "fnwc", "dool"]


@pytest.fixture(scope="module")
def runs():
    return {name: getattr(oldcast, name).run() for name in PROGRAMS}


@pytest.fixture(scope="module")
def scores():
    return oldcast.fnwc.verify(first="2073-01-01", last="2073-01-15")


def test_the_name_is_imported_lazily():
    code = (
        "import sys, oldcast; oldcast.besk; assert 'numpy' not in sys.modules; from "
        "oldcast.ho import run"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
    assert "run" in dir(oldcast.sam)


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_result_shows_itself(runs, name):
    assert repr(runs[name]).startswith(f"<{type(runs[name]).__name__} from oldcast.{name}.run, ")
    assert len(repr(runs[name])) < 400
    shown = runs[name]._repr_html_()
    assert runs[name].printout.splitlines()[0] in shown
    assert shown.count("data:image/png") == 1


def test_plot_gives_figures_or_draws_on_your_axes(runs):
    assert [type(figure).__mro__[1] for figure in runs["besk"].plot()] == [Figure, Figure]
    ax = Figure().add_subplot()
    assert runs["sam"].plot("hour-05", ax=ax) is ax.figure
    assert "BOS" in [text.get_text() for text in ax.texts]
    assert "SIMULATED" in ax.get_title()
    with pytest.raises(oldcast.InputError, match="there are: facsimile, hour-00"):
        runs["sam"].plot("rain")


@pytest.mark.parametrize("name", ["besk", "sam", "fnwc"])
@pytest.mark.filterwarnings("ignore")
def test_metpy_puts_the_points_where_we_do(runs, name, tmp_path, no_charts):
    pytest.importorskip("metpy")
    for fields in (
        runs[name].to_xarray(),
        xr.load_dataset(runs[name].save(tmp_path) / "fields.nc"),
    ):
        theirs = (
            fields.drop_vars(["lat", "lon"])
            .metpy.parse_cf("z500")
            .metpy.assign_latitude_longitude()
        )
        np.testing.assert_allclose(theirs.latitude, fields.lat, atol=1e-6)
        turn = (theirs.longitude.values - fields.lon.values + 180) % 360 - 180
        assert np.abs(turn[fields.lat.values < 90]).max() < 1e-6


def test_the_start_and_the_valid_time_are_named_apart(runs, scores):
    navy = scores.to_xarray()
    dool = oldcast.dool.verify(first="2073-01-01", last="2073-01-08").to_xarray()
    assert (navy.forecast_reference_time == navy.time).all()
    assert (dool.valid_time == dool.time).all()
    assert (dool.valid_time - dool.forecast_reference_time == np.timedelta64(12, "h")).all()
    assert runs["sam"].to_xarray().forecast_reference_time == np.datetime64("2073-03-27T07")


def test_besk_batch_by_batch(runs):
    analysis, growing = runs["besk"], runs["besk"].by_batch()
    np.testing.assert_array_equal(growing.z500[0], analysis.computed.preliminary[0].height_m)
    np.testing.assert_array_equal(growing.z500[-1], analysis.z500_m)
    assert growing.stations.values[1].split() == analysis.computed.stations.station[:5].tolist()
    # Five stations reach at most five circles of five meshes.
    assert 0 < (np.abs(growing.z500.diff("batch")[0]) > 1e-3).sum() <= 5 * 81


def test_each_cut_of_the_funnel_lies_within_the_last(runs):
    cuts = runs["fnwc"].funnel()
    assert (len(cuts.all), len(cuts.best), len(cuts.members)) == (
        runs["fnwc"].summary["candidates"],
        40,
        10,
    )
    assert set(cuts.members) <= set(cuts.survivors) <= set(cuts.best) == set(cuts.all[:40])


@pytest.mark.parametrize(
    ("name", "subject"),
    [
        ("ho", "Boston"),
        ("besk", (20, 15)),
        ("sam", "BOS"),
        ("fnwc", "2060-12-03"),
        ("dool", "2060-01-30"),
    ],
)
def test_the_working_behind_trace(runs, name, subject):
    working = runs[name].trace(subject)
    assert working.count("\n") > 3
    assert getattr(oldcast, name).run(trace=subject).printout.endswith(working)


def test_tables_become_frames(runs, scores):
    analogs = runs["fnwc"].to_dataframe("analogs")
    assert analogs.date[0] == runs["fnwc"].analogs[0].date
    assert len(scores.to_dataframe()) == 3
    table = scores.to_dataframe("percent_of_perfect")
    assert table.loc["composite", "1-5"] == scores.summary["percent_of_perfect"]["composite"]["1-5"]
