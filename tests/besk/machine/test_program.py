"""The order code, against the same analysis in floating point."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from emulator.besk.constants import GRIDS, Constants
from emulator.besk.machine.controller import Controller
from emulator.besk.machine.program import analysis_program, stop_meanings
from formats.period import besk_machine_tapes
from oldcast import InputError, besk
from oldcast.strategies import soundings
from tests.reaching import reached, reaches

pytestmark = pytest.mark.usefixtures("no_charts")
SAMPLES = Path(__file__).parents[2] / "samples" / "machine-tapes-1"
FEW = pd.DataFrame(
    {
        "station": ["A", "B", "C", "D", "E", "F"],
        "time": "2008-12-08T12",
        "lat": [50, 52, 55, 48, 60, 58],
        "lon": [0, 5, -3, 10, 10, -20],
        "height_m": [5500, 5480, 6100, 5530, 5300, 5350],  # C's is far out
        "wind_dir_deg": [270, 250, np.nan, 300, 200, np.nan],
        "wind_speed_kt": [30, 40, np.nan, 20, 35, np.nan],
    }
)


def flags(analysis):
    return sorted((f.in_pass, f.part, f.station, f.element) for f in analysis.flagged)


def agreed(*given, **options):
    """The machine's analysis, once it is seen to agree with floating point."""
    ours = besk.run(*given, **options, machine=True)
    plain = besk.run(*given, **options, arithmetic="float")
    assert np.abs(ours.z500_m - plain.z500_m).max() < 0.051  # it types tenths
    assert flags(ours) == flags(plain)
    assert ours.computed.machine.store_words <= 512
    assert ours.computed.machine.drum_channels <= 256
    return ours


@pytest.fixture(scope="module")
def few():
    return agreed(FEW)


def test_2008_and_its_clock(data):
    analysis = agreed(normal=data / "normals")
    found = analysis.summary["machine"]
    assert sum(found["seconds_by_part"].values()) == pytest.approx(found["seconds"])
    # 41 lines of 32 heights, each of five figures and a space or a new line, at 12 a second.
    assert found["seconds_by_part"]["VIII"] == pytest.approx(41 * 32 * 6 / 12, rel=0.02)
    # Ten lines of five transfers, and with a wind six lines of two more, at 30 ms; and arithmetic.
    assert 1.5 < found["height_station_s"] < found["wind_station_s"] - 0.2 < 1.86 + 1


def test_1991_from_a_forecast_with_a_correction_and_two_passes(data):
    case = {"reports": data / "1991-08-19/soundings.csv", "area": "north-america"}
    case["normal"] = data / "normals"
    first = agreed(**case, time="1991-08-17T12", correct="72407=5850")
    guess = besk.forecast(start=first, hours=12)
    agreed(**case, time="1991-08-18T00", forecast=guess, passes=2)


@reaches("corner", "edge", "crowd", "calm", "no wind", "last batch of one", "north-america")
@settings(max_examples=8, phases=[Phase.generate])
@given(st.sampled_from(list(GRIDS)), st.data())
def test_generated_networks(area, drawing):
    table = drawing.draw(soundings(area=area))
    analysis = agreed(table, area=area)
    x, y = analysis.computed.stations.x, analysis.computed.stations.y
    sides = (np.abs(x - 20) > 19.9).astype(int) + (np.abs(y - 15.5) > 15.4)
    reached(area)
    reached("corner", (sides == 2).any())
    reached("edge", (sides == 1).any())
    reached("crowd", analysis.computed.stations.density.max() > 3)
    reached("calm", (table.wind_speed_kt == 0).any())
    reached("no wind", table.wind_speed_kt.isna().any())
    reached("last batch of one", len(analysis.computed.stations) % 5 == 1)


def test_other_constants_and_a_station_at_the_pole():
    table = pd.concat([FEW, FEW[:1].assign(station="P", lat=90, height_m=5100)])
    changed = {"wind_radius": 4.9, "height_radius": 2, "density_radius": 3, "vii_wind_kt": 5}
    agreed(table, settings=changed, correct=["A=remove", "B=180/12", "F=5400"])


def test_a_batch_is_another_program(few):
    one = agreed(FEW, settings={"batch": 1}).computed.machine
    assert few.computed.machine.store_words - one.store_words == 4 * 8
    # Part V is fetched, in four channels, for 6 batches and not 2, in each of two readings.
    extra_s = one.clock.seconds_by_part["V"] - few.computed.machine.clock.seconds_by_part["V"]
    assert extra_s == pytest.approx(2 * 4 * 4 * 0.03, rel=0.05)
    assert agreed(FEW, settings={"batch": 8}).computed.machine.store_words <= 512
    with pytest.raises(InputError, match=r"batch=9 does not fit.*the most that fit is 8"):
        besk.run(FEW, machine=True, settings={"batch": 9})


@pytest.mark.parametrize(
    ("part", "answer", "starts"), [("VI", "remove", 1), ("VII", "remove", 2), ("VI", "5450", 2)]
)
def test_the_operator_decides_at_a_stop_and_the_run_replays(
    oldcast, tmp_path, part, answer, starts
):
    def operator(flag):
        return answer if (flag.station, flag.part, flag.element) == ("C", part, "height") else None

    asked = besk.run(FEW, machine=True, operator=operator)
    plain = besk.run(FEW, arithmetic="float", correct=f"C={answer}")
    assert np.abs(asked.z500_m - plain.z500_m).max() < 0.051
    normals_read = (
        asked.computed.machine.clock.seconds_by_part["IV"] / 86
    )  # each reading takes 86 s
    assert round(normals_read) == starts
    punched = besk_machine_tapes.parse(asked.computed.machine.tapes.corrections, "corrections")
    assert len(punched.records) == 1
    assert "Identical" in oldcast.text("replay", asked.save(tmp_path / "run"))


def test_the_printout_has_the_typed_tenths(few):
    typed = few.computed.machine.typed.splitlines()[-41:]
    heights = "".join(f"{int(line.split()[0]) / 10:7.1f}" for line in typed[:9])
    assert f"  0{heights}" in few.printout.splitlines()
    assert f"{few.flagged[0].interpolated[0]:.1f}" in few.printout


def test_the_folder_and_its_tapes(oldcast, few, tmp_path):
    folder = few.save(tmp_path / "run") / "machine"
    assert "equation_15:" in (folder / "listing.txt").read_text()
    typed = (folder / "typewriter.txt").read_text().splitlines()
    assert int(typed[-1].split()[3]) == round(10 * few.z500_m[3, 40])
    third = oldcast.json("decode", folder / "machine-data.tape")["records"][2]
    assert (third["height_m"], third["wind_speed_ms"]) == (6100, None)
    point = oldcast.json("decode", folder / "machine-normals.tape")["records"][33]
    assert (point["point"], point["height_m"]) == ("1,1", few.computed.normals.height_m[1, 1])
    assert json.loads((folder.parent / "run.json").read_text())["options"]["machine"]


@pytest.mark.parametrize("given_as", [[], ["--forecast"], ["--normal"], ["--corrections"]])
def test_its_own_tapes_are_refused_by_name(oldcast, few, tmp_path, given_as):
    (tmp_path / "short.tape").write_bytes(few.computed.machine.tapes.forecast)
    for tape in (*SAMPLES.glob("*.tape"), tmp_path / "short.tape"):
        assert "emulated BESK's own tapes" in oldcast.refusal("besk", "run", *given_as, tape)


def test_encode_says_what_makes_its_tapes(oldcast, tmp_path):
    (tmp_path / "data.json").write_text(oldcast.text("decode", SAMPLES / "data.tape", "--json"))
    assert "only a run can make" in oldcast.refusal(
        "encode", tmp_path / "data.json", tmp_path / "t"
    )


def test_an_answer_that_no_stop_asks_for_is_refused(few):
    stops = len(few.flagged)
    with pytest.raises(InputError, match=f"has {stops + 1}, for {stops} stops"):
        besk.run(FEW, machine=True, answers=["keep"] * stops + ["remove"])


def test_many_passes_without_a_flag_are_not_taken_for_an_endless_loop(few, monkeypatch):
    monkeypatch.setattr(
        "emulator.besk.running.attending.MOST_ORDERS", few.computed.machine.orders // 2
    )
    lenient = {"vi_height_m": 5000, "vii_height_m": 5000, "vi_wind_kt": 999, "vii_wind_kt": 999}
    assert (
        agreed(FEW, passes=2, settings=lenient).computed.machine.orders
        > few.computed.machine.orders
    )


def test_the_highest_and_lowest_heights_with_the_strongest_winds():
    extreme = {"height_m": [4200, 6400] * 3, "wind_dir_deg": [0, 360, 90, 181, 1, 270]}
    agreed(FEW.assign(**extreme, wind_speed_kt=300, lat=[89.9, 88, 55, 30, 60, 58]), passes=2)


def test_the_tapes_of_version_1_open(oldcast):
    assert oldcast.json("decode", SAMPLES / "data.tape")["records"][0]["height_m"] == 5500
    assert "multiply_long.clear" in oldcast.text("decode", SAMPLES / "program.tape")


def test_a_punched_forecast_tape_of_version_1_opens(oldcast):
    found = oldcast.json("decode", SAMPLES / "forecast-01.tape")
    assert (found["kind"], found["version"], len(found["records"])) == ("forecast", 1, 41 * 32)
    assert found["records"][0] == {"point": "0,0", "height_m": 5824.4}


@pytest.mark.parametrize("name", ["data.tape", "forecast-01.tape", "program.tape"])
def test_a_later_version_is_refused_whatever_its_label_holds(oldcast, tmp_path, name):
    mark = bytes(0x10 | digit for digit in besk_machine_tapes.MARK)
    before, _, after = (SAMPLES / name).read_bytes().partition(mark)
    (tmp_path / name).write_bytes(before + mark + b"\x10\x12" + b"\x19" * 4 + after[6:])
    assert "version 2, which needs a later oldcast" in oldcast.refusal("decode", tmp_path / name)


def stop_with(tapes):
    assembly = analysis_program("atlantic", Constants(), 1)
    controller = Controller.load(assembly, stops=stop_meanings(assembly), tape=tapes)
    why = controller.run()
    return controller.stops[controller.stop] if why == "stop" else why


def test_the_machine_finds_a_spoiled_tape(few):
    rows = few.computed.machine.tapes.data
    for wrong in (rows[:70] + bytes([rows[70] ^ 1]) + rows[71:], rows[:70] + rows[71:]):
        assert stop_with(wrong) == "a record of the tape fails its check"
        with pytest.raises(InputError, match="record 1 fails its check"):
            besk_machine_tapes.parse(wrong, "tape")
    assert stop_with(rows[:100]) == "end of tape"
    assert stop_with(few.computed.machine.tapes.normals) == "the wrong tape is in the reader"


def test_too_many_stations_and_an_overflow_are_one_line():
    crowd = pd.concat([FEW[:1]] * 641).assign(station=[f"S{n}" for n in range(641)])
    with pytest.raises(InputError, match="room for only 640 stations"):
        besk.run(crowd, machine=True)
    # With no circle to count them in, each of these adds nearly 1 to a sum that holds 32.
    apart = crowd[:60].assign(lat=50 + np.arange(60) / 100, height_m=5200 + 10 * np.arange(60))
    with pytest.raises(InputError, match="overflow"):
        besk.run(apart, machine=True, settings={"density_radius": 0})


@pytest.mark.parametrize(
    "words",
    ["--arithmetic float", "--withhold", "--trace 3,4", "--set weight_scale=8"],
)
def test_what_the_machine_cannot_honour_is_refused_by_name(oldcast, words):
    name = words.removeprefix("--set ").partition("=")[0].split()[0]
    assert name in oldcast.refusal("besk", "run", "--machine", *words.split())
