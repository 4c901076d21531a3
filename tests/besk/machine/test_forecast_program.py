"""The forecast's order code, against the same forecast in floating point."""

import numpy as np
import pytest

from emulator.besk.constants import GRIDS, Constants
from emulator.besk.machine.assembler import assemble
from emulator.besk.machine.controller import Controller
from emulator.besk.machine.forecast_program import (
    FORECAST_STOPS,
    STEP,
    drum_field_m,
    forecast_program,
)
from emulator.besk.machine.hardware import ONE, WORD
from emulator.besk.machine.program import analysis_program
from emulator.besk.method.barotropic import forecast_heights
from formats.period import besk_machine_tapes
from formats.period.besk_machine_tapes import MachineTape
from oldcast import InputError, besk

X, Y = GRIDS["atlantic"].xy
LEVEL_M = np.full(X.shape, 5500.0)
# The air flows both in and out along every edge, and has vorticity there.
EDDIES_M = np.round(5500 + 150 * np.sin(X / 2.3 + 1) * np.cos(Y / 1.9 + 2) - 4 * Y, 1)
NOISE_M = np.random.RandomState(0).uniform(0, 9999, X.shape)
USUAL, HOUR_STEPS = Constants(), Constants(step_minutes=60)


def drum_heights_m(machine, assembly):
    """The word `now` names the first channel of the latest chart."""
    return drum_field_m(machine, machine.store[assembly.address("now") // 2] >> 8 & 0xFFF)


def tape_of(height_m, area="atlantic", simulated=False):
    lines = tuple(map(tuple, np.rint(10 * height_m.T).astype(int).tolist()))
    return besk_machine_tapes.build(MachineTape("forecast", area, simulated, lines))


def program(area="atlantic", constants=HOUR_STEPS, hours=1, edit=("", "")):
    sources = forecast_program(area, constants, hours).sources
    assert any(edit[0] in text for text in sources.values())
    return assemble({name: text.replace(*edit) for name, text in sources.items()})


def at_ready(assembly, tape=b""):
    controller = Controller.load(assembly, stops=FORECAST_STOPS, tape=tape)
    controller.machine.punching = controller.machine.checking = True
    controller.run()
    assert controller.stop == "ready"
    return controller


def stopped(assembly, tape):
    controller = at_ready(assembly, tape)
    controller.run(most_orders=30_000_000)
    return controller


def test_a_day_from_the_2008_analysis_is_within_a_metre():
    start_m = np.round(besk.run().z500_m, 1)
    controller = stopped(program(constants=USUAL, hours=24), tape_of(start_m))
    assert controller.stop == "finished"
    machine = controller.machine
    assert sum(mark.ar == STEP for mark in machine.check_prints) == 48
    half = len(machine.punched) // 2
    tapes = machine.punched[:half], machine.punched[half:]
    tenths = np.array([besk_machine_tapes.parse(bytes(tape), "").records for tape in tapes])
    exact_m = forecast_heights(start_m, GRIDS["atlantic"], [12, 24], USUAL)
    assert np.abs(exact_m - start_m).max() > 100
    assert np.abs(tenths.swapaxes(1, 2) / 10 - exact_m).max() < 1


def test_with_a_fine_relaxation_it_is_the_same_model_to_the_edges():
    # Three steps: the forward one, and a leap from each of the two charts.
    area, constants = "north-america", Constants(step_minutes=20, geostrophic_lat=60)
    assembly = program(area, constants, edit=("tolerance_m = 0.03", "tolerance_m = 0.0003"))
    machine = stopped(assembly, tape_of(EDDIES_M, area, simulated=True)).machine
    found_m = drum_heights_m(machine, assembly)
    exact_m = forecast_heights(EDDIES_M, GRIDS[area], [1], constants)[0]
    assert np.abs(found_m - exact_m).max() < 0.002
    assert machine.punched == tape_of(found_m, area, simulated=True)


def test_it_fits_and_spares_the_analysis():
    assembly = program()
    assert assembly.address("end_of_lines") <= 2 * 512
    assert assembly.address("chart_b") + 2 * 41 <= 2 * 256
    analysis = analysis_program("atlantic", USUAL, passes=1)
    assert assembly.address("start_chart") == analysis.address("heights")
    for block in assembly.program.blocks:
        assert block.address + 2 * len(block.words) <= assembly.address("west")
        if block.channel is not None:
            assert len(block.words) <= 4 * 32  # as many as are fetched
            assert block.channel + len(block.words) / 16 <= assembly.address("old_change") + 2


@pytest.mark.parametrize(
    ("stop", "tape", "edit"),
    [
        ("wrong_tape", tape_of(LEVEL_M, "north-america"), ("", "")),
        ("wrong_tape", tape_of(LEVEL_M[:, :0]), ("", "")),
        ("spoiled", tape_of(LEVEL_M).replace(b"\x15\x15", b"\x15\x16", 1), ("", "")),
        ("no_convergence", tape_of(EDDIES_M), ("most_sweeps = 200", "most_sweeps = 2")),
        ("unstable", tape_of(NOISE_M), ("", "")),
        ("unstable", tape_of(EDDIES_M), ("wildest_change_m = 2000", "wildest_change_m = 1")),
        # The step raises a chart that was only just within five figures.
        ("overflow", tape_of(np.minimum(9999.9, EDDIES_M + 4500)), ("", "")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_stops_it_before_a_whole_tape_is_punched(stop, tape, edit):
    controller = stopped(program(edit=edit), tape)
    assert controller.stop == stop
    assert len(controller.machine.punched) < len(tape_of(LEVEL_M)) - 8


@pytest.mark.parametrize("height_m", [-1, 10_000])
def test_an_analysis_beyond_the_scaling_is_an_overflow(height_m):
    assembly = program()
    controller = at_ready(assembly)
    last_line = controller.machine.drum[assembly.address("start_chart") // 2 + 40]
    last_line[31] = height_m * ONE // 2**16 & WORD
    controller.jump(assembly.address("from_analysis"))
    controller.run()
    assert controller.stop == "overflow"


@pytest.mark.parametrize(("name", "value"), [("helmholtz_km", 1500), ("step_minutes", 40)])
def test_a_constant_that_it_cannot_honour_is_refused_by_name(name, value):
    with pytest.raises(InputError, match=name):
        forecast_program("atlantic", Constants(**{name: value}), 1)
