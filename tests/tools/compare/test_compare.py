import json
import shutil
from pathlib import Path

import netCDF4
import numpy as np
import pytest
import xarray as xr
from attrs import astuple

from emulator.besk.running.inputs import EMBEDDED_REPORTS
from emulator.core.embedded import SIMULATED_ARCHIVE
from oldcast import InputError, besk, compare, dool, fnwc, ho, replay, sam
from tests.made_up import weather

pytestmark = pytest.mark.usefixtures("no_charts")

SAMPLES = Path(__file__).parents[2] / "samples"
OLDEST, OLDER = SAMPLES / "runs-1.0.0", SAMPLES / "release-1.1.0" / "runs"


def of_kind(comparison, what):
    return {item.name: (item.a, item.b) for item in comparison.changes if item.what == what}


@pytest.fixture(scope="module")
def analysis():
    return besk.run()


@pytest.fixture(scope="module")
def corrected():
    return besk.run(correct="02963=5700")


@pytest.fixture(scope="module")
def bulletin():
    return sam.run()


def test_a_runs_cautions_are_repeated(analysis):
    stand_in = besk.run(normal=SIMULATED_ARCHIVE)
    assert "STAND-IN NORMAL" in compare(analysis, stand_in).summary["cautions"][0]


def test_a_planted_difference_is_measured_and_placed(oldcast, analysis, tmp_path):
    a, b = analysis.save(tmp_path / "a"), analysis.save(tmp_path / "b")
    with netCDF4.Dataset(b / "fields.nc", "a") as fields:
        fields["z500"][0, 3, 4] -= 4
        fields["z500"][0, 20, 30] += 3
        place = float(fields["lat"][3, 4]), float(fields["lon"][3, 4])
    found = oldcast.json("compare", a, b)
    z500 = found["fields"]["z500"]
    assert (z500["rms"], z500["largest"]) == pytest.approx((5 / np.sqrt(32 * 41), 4), abs=1e-6)
    assert (z500["where"]["lat"], z500["where"]["lon"]) == pytest.approx(place)
    assert (found["fields"]["preliminary"]["largest"], found["changes"]) == (0, [])
    comparison = compare(a, b)
    assert comparison.within(4.001)
    assert not comparison.within(3.999)
    assert comparison.within({"z500": 4.001})
    assert not comparison.within({"preliminary": 5})
    with pytest.raises(InputError, match="no field is called 'z'"):
        comparison.within({"z": 1})
    with pytest.raises(InputError, match="`tolerance` names no field"):
        comparison.within({})
    with pytest.raises(InputError, match="`tolerance` takes a number"):
        comparison.within("1")
    assert "in all: rms 0.138 m, largest 4 m at" in replay(b).printout


def test_a_replays_differences_have_the_documented_names(analysis, tmp_path):
    folder = analysis.save(tmp_path / "a")
    with netCDF4.Dataset(folder / "fields.nc", "a") as fields:
        fields["z500"][0, 3, 4] = 1000
    found = replay(folder)
    kept = {"identical": False, "command": ["besk", "run"], "uncounted": []}
    assert found.summary.items() >= {**kept, "release": found.release}.items()
    assert (list(found.command), list(found.uncounted)) == (["besk", "run"], [])
    kept = {"what": "result", "where": "fields.nc, z500 at [0, 3, 4]", "stored": "1000.000"}
    for name, value in {**kept, "now": f"{analysis.z500_m[3, 4]:.3f}"}.items():
        assert found.summary["differences"][0][name] == getattr(found.differences[0], name) == value


def test_a_value_that_is_lost_is_within_no_tolerance(analysis, tmp_path):
    folder = analysis.save(tmp_path / "a")
    with netCDF4.Dataset(folder / "fields.nc", "a") as fields:
        fields["z500"][0, 3, 4] = np.nan
        fields["preliminary"][:] = np.nan
    comparison = compare(analysis, folder)
    assert comparison.fields["z500"].missing == 1
    assert not comparison.within({"z500": 1000})
    assert comparison.summary["fields"]["preliminary"]["largest"] is None
    assert not replay(folder).identical


@pytest.mark.parametrize(
    "program", [ho, besk, sam, fnwc, dool], ids=lambda program: program.__name__
)
def test_a_result_is_the_same_as_its_folder_and_compares_with_older_ones(program, tmp_path):
    result, name = program.run(), program.__name__.split(".")[1]
    comparison = compare(result, result.save(tmp_path / "run"))
    assert comparison.changes == []
    assert comparison.within(0)
    assert comparison.fields.keys() == result.to_xarray().keys()
    with_old = compare(OLDEST / name, result)
    assert of_kind(with_old, "release")["oldcast"][0] == "1.0.0"
    assert not {"units", "bank-hour", "initial-match", "machine"} & set(of_kind(with_old, "option"))


def test_what_one_correction_changed(analysis, corrected):
    comparison = compare(analysis, corrected)
    assert of_kind(comparison, "correction") == {"02963": (None, "HEIGHT 5700 M")}
    apart = np.abs(corrected.z500_m - analysis.z500_m)
    assert comparison.fields["z500"].largest == pytest.approx(apart.max())

    def flags(run):
        return {
            f"{flag.station} {flag.element}, part {flag.part}": round(flag.difference)
            for flag in run.flagged
        }

    expected = {name for name, _ in flags(analysis).items() ^ flags(corrected).items()}
    assert "02963 height, part VII" in expected
    assert of_kind(comparison, "flag").keys() == expected


def test_an_option_that_neither_command_was_given_is_no_change(analysis):
    comparison = compare(analysis, besk.forecast(start=analysis, hours=12))
    assert "option hours: none -> 12" in comparison.printout
    assert "none -> none" not in comparison.printout


def test_a_cycles_flags_and_corrections_bear_their_time_and_pass():
    cycle = besk.cycle(passes=2)
    changed = besk.cycle(passes=2, correct="02963@2008-12-08T12=5700")
    comparison = compare(cycle, changed)
    assert list(of_kind(comparison, "correction")) == ["02963, 12Z 08 DEC 2008"]
    assert "02963 height, 12Z 08 DEC 2008, pass 2, part VII" in of_kind(comparison, "flag")


def test_bulletin_groups_and_probabilities(bulletin):
    steered = sam.run(settings={"steering": 0.7})
    comparison = compare(bulletin, steered)
    assert of_kind(comparison, "constant")["steering"][1] == 0.7
    groups = of_kind(comparison, "group")
    rows = zip(bulletin.summary["stations"], steered.summary["stations"], strict=True)
    pairs = [
        pair
        for a, b in rows
        for key in ("deficit", "wind", "pop")
        for pair in zip(a[key], b[key], strict=True)
    ]
    assert len(groups) == sum(a != b for a, b in pairs) > 0
    apart = abs(steered.to_xarray().pop_both - bulletin.to_xarray().pop_both)
    assert comparison.fields["pop_both"].largest == pytest.approx(float(apart.max()), abs=1e-4)
    assert comparison.summary["simulated"] is True
    assert len(comparison.plot().axes) == sum(f.largest > 0 for f in comparison.fields.values())


def test_analogs():
    wide, narrow = dool.run(), dool.run(radius=1)
    best = narrow.summary["analogs"][0]["date"]
    assert best != wide.summary["analogs"][0]["date"]
    assert of_kind(compare(wide, narrow), "analog")[best][1] == "rank 1"
    analogs = of_kind(compare(OLDEST / "fnwc", fnwc.run(days=1)), "analog")
    assert analogs["61111112"] == ("accepted", "listed")
    assert analogs["58112612"] == ("listed", None)


def test_runs_are_compared_where_and_when_both_have_values(bulletin):
    shorter = compare(bulletin, sam.run(hours=6))
    assert shorter.fields["slp"].largest == 0
    assert "time (compared at the 7 shared)" in of_kind(shorter, "axis")
    assert not shorter.within({"slp": 0})
    west, east = (dool.run(area=(30, 46, start, start + 20)) for start in (-90, -85))
    assert compare(west, east).fields["z500"].largest == 0
    a, b = dool.run(date="2073-01-10"), dool.run(date="2073-01-20")
    later = compare(a, b)
    assert "time (none shared, so compared step by step)" in of_kind(later, "axis")
    assert later.fields["z500"].largest == pytest.approx(np.abs(a.z500_m - b.z500_m).max(), 1e-4)


def test_an_input_is_known_by_its_content(tmp_path):
    first, copy = (Path(shutil.copy(EMBEDDED_REPORTS, tmp_path / n)) for n in ("a.csv", "b.csv"))
    before = besk.run(first)
    assert compare(before, besk.run(copy)).changes == []
    folder = before.save(tmp_path / "run")
    first.write_text(first.read_text().replace("-78.08,4990", "-78.08,5090.0"))
    after = besk.run(first)
    assert list(of_kind(compare(before, after), "input")) == ["reports a.csv"]
    assert list(of_kind(compare(folder, after), "input")) == ["reports a.csv"]
    assert "flag" in {change.what for change in replay(folder).changes}


def test_input_from_memory(tmp_path):
    archive = xr.load_dataset(weather("2001-11-01T12", "2004-01-12T12").write(tmp_path / "a.nc"))
    run = dool.run(archive, "2004-01-10", at=(46, 0))
    assert compare(run, run.save(tmp_path / "run")).changes == []
    higher = dool.run(
        archive.map(lambda field: field + 5, keep_attrs=True), "2004-01-10", at=(46, 0)
    )
    comparison = compare(run, higher)
    assert of_kind(comparison, "input")
    assert astuple(comparison.fields["z500"])[:2] == pytest.approx((5, 5), abs=0.01)


def test_what_cannot_be_compared(oldcast, analysis, tmp_path):
    def refusal(a, b):
        return oldcast.refusal("compare", a, b, "--out", tmp_path / "out")

    assert "one is a run of sam, and the other of ho" in refusal(OLDEST / "sam", OLDEST / "ho")
    assert "no field in common" in refusal(OLDER / "dool-run-bundled", OLDER / "dool-verify")
    assert "no place in common" in refusal(OLDER / "dool-run-bundled", OLDEST / "dool")
    assert "not a run folder" in refusal(OLDEST / "ho", tmp_path)
    assert "one of its turns" in refusal(SAMPLES / "operation-1" / "service", OLDEST / "besk")
    damaged = shutil.copytree(OLDEST / "sam", tmp_path / "sam")
    (damaged / "bulletin.txt").write_text("ZCZC\nnonsense\n")
    assert "bulletin.txt" in refusal(OLDEST / "sam", damaged)
    (damaged / "bulletin.txt").unlink()
    assert "lacks 'bulletin.txt'" in refusal(OLDEST / "sam", damaged)
    (damaged / "fields.nc").write_bytes((OLDEST / "sam" / "fields.nc").read_bytes()[:5000])
    assert "damaged" in refusal(OLDEST / "sam", damaged)
    assert not (tmp_path / "out").exists()
    with pytest.raises(InputError, match=r"^A \(a result\) and B .* different grids"):
        compare(analysis, besk.run(area="north-america"))
    with pytest.raises(InputError, match="`b` takes a run or its folder"):
        compare(analysis, analysis.z500_m)


def test_out_draws_the_difference_and_replaces_only_its_own(oldcast, tmp_path):
    words = "compare", OLDER / "besk-run", OLDER / "besk-run-from-memory", "--out"
    printed = oldcast.text(*words, tmp_path / "out")
    assert (tmp_path / "out" / "comparison.txt").read_text() == printed
    assert json.loads((tmp_path / "out" / "comparison.json").read_text())["changes"]
    assert (tmp_path / "out" / "difference.png").read_bytes().startswith(b"\x89PNG")
    assert "left alone" in oldcast.refusal(*words, tmp_path)


def test_a_difference_at_the_end_of_a_very_long_record_is_found(bulletin, tmp_path):
    for name in "ab":
        with (bulletin.save(tmp_path / name) / "printout.txt").open("wb") as printout:
            printout.seek(65 * 2**20)
            printout.write(f"\n{name}".encode())
    found = of_kind(compare(tmp_path / "a", tmp_path / "b"), "record")
    assert found == {"printout.txt, line 2": ("a", "b")}
