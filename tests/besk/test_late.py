"""Reports that arrive after the densities have been counted."""

import numpy as np
import pandas as pd
import pytest

from emulator.besk.constants import GRIDS
from emulator.core.polar import at_points
from oldcast import InputError, besk

pytestmark = pytest.mark.usefixtures("no_charts")


def reports(**places):
    """Heights without winds, each given as its x, its y and its metres."""
    x, y, height_m = np.array(list(places.values()), float).T
    lat, lon = GRIDS["atlantic"].to_lat_lon(x, y)
    table = {"station": list(places), "lat": lat, "lon": lon, "height_m": height_m}
    return pd.DataFrame(table).assign(time="2008-12-08T12")


# Within 1.25 meshes of each other are A and B, A and P, B and P, A and Q, and P and Q.
ON_TIME = reports(A=(20, 10, 5500), B=(21, 10, 5520))
LATE = reports(P=(20.5, 11, 5600), Q=(19.5, 11, 5560), R=(5, 25, 5400))


def densities(analysis):
    stations = analysis.computed.stations
    return dict(zip(stations.station, stations.density, strict=True))


def agreed(*given, **options):
    ours = besk.run(*given, **options, machine=True)
    plain = besk.run(*given, **options, arithmetic="float")
    assert np.abs(ours.z500_m - plain.z500_m).max() < 0.051  # it types tenths
    assert sorted(f.question for f in ours.flagged) == sorted(f.question for f in plain.flagged)
    return ours


@pytest.fixture(scope="module")
def on_machine():
    return agreed(ON_TIME, late=LATE)


def test_a_late_report_counts_itself_and_those_on_time():
    assert densities(besk.run(ON_TIME, late=LATE)) == {"A": 2, "B": 2, "P": 3, "Q": 2, "R": 1}
    together = besk.run(pd.concat([ON_TIME, LATE]))
    assert densities(together) == {"A": 4, "B": 3, "P": 4, "Q": 3, "R": 1}


def test_a_grid_point_by_hand(on_machine):
    # Equation 12 at the point 20,10, where r squared is 0 for A, 1 for B, and 1.25 for P and Q.
    weights = np.array([0.94 / 2, 0.84119 / 2, 0.75613 / 3, 0.75613 / 2])
    stations = on_machine.to_dataframe().set_index("station").loc[list("ABPQ")]
    change_m = weights @ (stations.height_m - stations.guess_m) / (0.3 + weights.sum())
    by_hand_m = on_machine.computed.preliminary[0].height_m[10, 20] + change_m
    # The tape rounds each place to a hundredth of a degree.
    assert on_machine.z500_m[10, 20] == pytest.approx(by_hand_m, abs=0.1)
    assert besk.run(ON_TIME, late=LATE).z500_m[10, 20] == pytest.approx(by_hand_m, abs=0.1)


@pytest.mark.parametrize("count", [32, 33])
def test_the_machine_searches_each_channel_of_places(count):
    places = {f"S{n:02}": (n + 0.3, 1, 5800) for n in range(count)}
    late = reports(P=(31.8, 1.2, 5900), Q=(0.2, 0.2, 5900), R=(0.1, 30.5, 5500))
    found = densities(agreed(reports(**places), late=late, settings={"batch": 8}))
    assert [found[name] for name in "PQR"] == [count - 30, 2, 1]


def test_the_operator_corrects_late_reports_in_two_passes():
    def operator(flag):
        return "5450" if flag.station == "P" else None

    late = LATE.assign(height_m=[6100, 5560, 5400], wind_dir_deg=270, wind_speed_kt=30)
    case = {"late": late, "passes": 2}
    asked = besk.run(ON_TIME, **case, correct="Q=remove", operator=operator, machine=True)
    plain = besk.run(ON_TIME, **case, correct=["Q=remove", "P=5450"], arithmetic="float")
    assert np.abs(asked.z500_m - plain.z500_m).max() < 0.051


def test_the_folder_names_them_and_replays(oldcast, on_machine, tmp_path):
    assert "LATE: P, Q, R" in on_machine.printout.splitlines()
    assert on_machine.summary["late"] == ["P", "Q", "R"]
    folder = on_machine.save(tmp_path / "run")
    assert "Identical" in oldcast.text("replay", folder)

    def decoded(name, key):
        return [record[key] for record in oldcast.json("decode", folder / name)["records"]]

    assert decoded("late.tape", "station") == ["P", "Q", "R"]
    assert decoded("machine/machine-on-time.tape", "number") == [0, 1]
    assert decoded("machine/machine-late.tape", "number") == [2, 3, 4]
    assert decoded("machine/machine-data.tape", "number") == [0, 1, 2, 3, 4]
    again = besk.run(folder / "data.tape", late=folder / "late.tape")
    assert np.abs(again.z500_m - on_machine.z500_m).max() < 0.051


def test_withholding_a_late_report_leaves_the_other_densities():
    def miss_m(station, **rest):
        without = besk.run(**rest).computed
        x, y = without.grid.to_xy(round(station.lat, 2), round(station.lon, 2))
        return station.height_m - at_points(without.z500_m, x, y)

    misses_m = [miss_m(row, reports=ON_TIME.drop(n), late=LATE) for n, row in ON_TIME.iterrows()]
    misses_m += [miss_m(row, reports=ON_TIME, late=LATE.drop(n)) for n, row in LATE.iterrows()]
    found_m = besk.run(ON_TIME, late=LATE, withhold=True).withheld_rms_m
    assert found_m == pytest.approx(np.sqrt(np.mean(np.square(misses_m))), abs=0.01)


def test_a_station_that_is_on_the_tape_is_passed_over():
    with pytest.warns(UserWarning, match="2 reports passed over"):
        analysis = besk.run(ON_TIME, late=pd.concat([ON_TIME.assign(height_m=5000), LATE]))
    assert analysis.computed.stations.height_m.tolist() == [5500, 5520, 5600, 5560, 5400]


@pytest.mark.parametrize(
    ("late", "cause"),
    [
        (ON_TIME, "on the data tape already"),
        (LATE.assign(time="2008-12-09T12"), "no reports for 2008-12-08T12"),
        (LATE.assign(lat=-40), "3 off the grid"),
    ],
)
def test_a_file_that_adds_nothing_is_refused(late, cause):
    with pytest.raises(InputError, match=cause):
        besk.run(ON_TIME, late=late)
