import json
from pathlib import Path

import pytest
from attrs import asdict

from emulator.besk.machine import saved_machine
from emulator.besk.machine.assembler import assemble
from emulator.besk.machine.controller import Controller
from formats.errors import InputError
from oldcast.besk import Machine

SAVED = Path(__file__).parents[2] / "samples" / "saved-machine-1.json"
OVERLAYS = """\
        load_mr @first
        from_drum 0x100
        jump one
back:   load_mr @second
        from_drum 0x100
        jump two
done:   stop
        overlay first, 0x100
one:    type_sign 5     ; plus
        jump back
        overlay second, 0x100
two:    type_sign 2     ; point
        jump done
"""


def loaded(source, **times):
    return Controller.load(assemble({"mine.besk": source}), Machine(**times))


def test_each_device_takes_the_time_that_it_is_given():
    controller = loaded(
        "read 0x100\n type_digit\n from_drum 0x200\n stop",
        drum_ms=20,
        typewriter_cps=10,
        reader_rows_s=200,
    )
    controller.machine.attach(bytes([0x11] * 10))
    controller.machine.mr = controller.machine.microseconds = 0
    for _ in range(3):
        controller.step()
    assert controller.machine.microseconds == 10 * 5_000 + 100_000 + 20_000 + 3 * 56


def test_a_slice_returns_and_the_stop_key_is_heeded():
    controller = loaded("again: jump again")
    before = controller.machine.orders
    assert (controller.advance(7), controller.machine.orders - before) == (None, 7)
    controller.press_stop()
    assert (controller.advance(), controller.advance(1)) == ("stop key", None)


def test_the_source_line_and_a_break_mind_which_overlay_is_loaded():
    controller, lines = loaded(OVERLAYS), []
    controller.breaks["two"] = controller.labels["two"]
    controller.tracer = lambda address, _: lines.append(controller.source_line(address).number)
    assert (controller.run(), controller.machine.typed) == ("break", "+")
    assert (controller.run(), controller.machine.typed) == ("stop", "+.")
    assert lines == [1, 2, 3, 9, 10, 4, 5, 6, 12, 13, 7]


def test_a_throttled_machine_keeps_to_its_clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("time.monotonic", lambda: now[0])
    monkeypatch.setattr("time.sleep", lambda seconds: now.__setitem__(0, now[0] + seconds))
    controller = loaded("again: " + "type_digit\n" * 24 + "stop\n jump again")
    controller.throttle(4)
    for _ in range(2):  # time spent at a stop is not made up afterwards
        now[0] = start = now[0] + 100
        controller.run()
        assert now[0] - start == pytest.approx(24 / 12 / 4, abs=0.01)


def test_all_of_a_machine_is_saved(tmp_path):
    controller = loaded(OVERLAYS, drum_ms=25)
    controller.breaks["two"] = controller.watches["two"] = controller.labels["two"]
    controller.run()
    controller.throttle(10)
    for _ in range(2):
        saved_machine.save(controller, tmp_path / "saved")
    restored = saved_machine.restore(tmp_path / "saved")
    assert asdict(restored.machine) == asdict(controller.machine)
    for name in ("names", "labels", "lines", "stops", "breaks", "watches", "speed", "waited_at"):
        assert getattr(restored, name) == getattr(controller, name)


def test_version_1_is_restored_and_goes_on_from_its_break():
    controller = saved_machine.restore(SAVED)
    assert controller.source_line(controller.machine.kr).number == 12
    assert (controller.run(), controller.machine.typed) == ("stop", "+.")
    assert set(json.loads(SAVED.read_text())["state"]["machine"]) == set(asdict(Machine()))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "later release"),
        ('"kr": 256', '"kr": 258', "fails its check"),
        ("}}}", "", "cut short"),
    ],
)
def test_a_damaged_saved_machine_is_refused(tmp_path, old, new, cause):
    (tmp_path / "saved").write_text(SAVED.read_text().replace(old, new))
    with pytest.raises(InputError, match=cause):
        saved_machine.restore(tmp_path / "saved")


@pytest.mark.parametrize(
    ("misuse", "name"),
    [
        (lambda: Machine(ar=-1), "ar"),
        (lambda: Machine(drum_ms=0), "drum_ms"),
        (lambda: Machine(store=[0]), "store"),
        (lambda: Machine().attach("12345"), "tape"),
        (lambda: Machine().start_from_tape(None), "tape"),
        (lambda: Machine().run(1.5), "most_orders"),
        (lambda: Machine().run(breaks=0x100), "breaks"),
        (lambda: Machine().run(breaks=[0x400]), "breaks"),
    ],
)
def test_the_machine_names_a_wrong_argument(misuse, name):
    with pytest.raises(InputError, match=f"`{name}` must be"):
        misuse()


@pytest.mark.parametrize("method", [Machine.step, Machine.run])
def test_a_fraction_in_the_store_is_refused(method):
    machine = Machine(kr=0x100)
    machine.store[0x80] = 0.5
    with pytest.raises(InputError, match=r"store\[128\]"):
        method(machine)
