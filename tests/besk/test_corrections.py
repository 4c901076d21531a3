"""A correction belongs to one report: one station's, at one time."""

import pandas as pd
import pytest

from oldcast import InputError, InputWarning, besk, replay

pytestmark = pytest.mark.usefixtures("no_charts")
TIMES = ["1991-08-17T00", "1991-08-17T12", "1991-08-18T00"]
REPORTS = pd.DataFrame(
    {"station": "72407", "lat": 40, "lon": -75, "time": TIMES, "height_m": [5840, 5250, 5860]}
)


def cycle(**options):
    return besk.cycle(REPORTS, area="north-america", **options)


def heights(result):
    return [analysis.stations.height_m.tolist() for analysis in result.analyses]


def table(**columns):
    return pd.DataFrame({"station": "72407", **columns})


@pytest.mark.parametrize(
    "options",
    [
        {"correct": ["72407@1991-08-17T12=5850"]},
        {"correct": ["72407@1991-08-17=5850"]},
        {"corrections": table(time=["1991-08-17 12:00"], height_m=5850)},
        {"corrections": table(valid=["1991-08-17T11:15Z"], height_m=5850)},
        {"corrections": table(date=["1991-08-17"], hour=12, height_m=5850)},
        {"corrections": table(date=["1991-08-17"], height_m=5850)},
    ],
)
@pytest.mark.filterwarnings("error::oldcast.InputWarning")
def test_a_dated_correction_leaves_the_other_times_alone(options):
    assert heights(cycle(**options)) == [[5840], [5850], [5860]]


@pytest.mark.filterwarnings("ignore:.*no reports on")
def test_it_is_printed_recorded_and_replayed(tmp_path):
    mended = cycle(correct=["72407@1991-08-17T12=5850,270/35", "72407@1991-08-17T00=remove"])
    typed = ["72407@1991-08-17T00:00=remove", "72407@1991-08-17T12:00=5850,270/35"]
    assert mended.to_xarray().corrections.splitlines() == typed
    assert [turn["corrections"] for turn in mended.summary["cycles"]] == [typed[:1], typed[1:], []]
    assert mended.printout.count("CORRECTED") == 2
    assert max(map(len, mended.printout.splitlines())) <= 69
    assert replay(mended.save(tmp_path / "run")).identical


def test_the_cycle_shows_each_times_flags():
    found = cycle()
    assert found.summary["cycles"][1]["flagged"][0]["observed"] == [5250]
    assert any(line[:5] == "72407" and " 5250 " in line for line in found.printout.splitlines())


@pytest.mark.parametrize(
    "options",
    [
        {"correct": ["72407=5850"]},
        {"corrections": table(time=["", TIMES[1]], height_m=5850)},
    ],
)
def test_an_undated_value_over_several_times_is_refused(options):
    with pytest.raises(InputError, match="must name its time, as in 72407@1991-08-17T00="):
        cycle(**options)


def test_an_undated_removal_serves_for_every_time():
    reports = pd.concat([REPORTS, REPORTS.assign(station="72408", lat=45, height_m=5800)])
    mended = besk.cycle(reports, area="north-america", correct=["72407=remove"])
    assert heights(mended) == [[5800]] * 3


def test_two_values_for_one_report_warn():
    with pytest.warns(InputWarning, match="1991-08-17T12:00 disagree; the last is used"):
        found = cycle(correct=[f"72407@{TIMES[1]}=5850", f"72407@{TIMES[1]}=5845"])
    assert heights(found)[1] == [5845]


def test_a_tape_is_for_its_own_time(tmp_path):
    one = besk.run(REPORTS, TIMES[1], area="north-america", correct=["72407=5850"])
    tape = one.save(tmp_path / "run") / "corrections.tape"
    assert heights(cycle(corrections=tape)) == [[5840], [5850], [5860]]
    with pytest.warns(InputWarning, match="1 correction passed over"):
        other = besk.run(REPORTS, TIMES[2], area="north-america", corrections=tape)
    assert other.computed.stations.height_m.tolist() == [5860]


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("72407@1991-08-27T12=5850", "is for none of the times"),
        ("72407@noon=5850", "is not a time"),
        ("72408@1991-08-17T12=5850", "no usable report from .72408. to correct at 1991-08-17T12"),
    ],
)
def test_a_correction_that_mends_nothing_is_refused(typed, cause):
    with pytest.raises(InputError, match=cause):
        cycle(correct=[typed])
