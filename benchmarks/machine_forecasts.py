"""The forecast in order code, beside the same forecast in Python.

`machine_forecast` gives the rows for run.py. Run by itself, this file prints docs/machine.md's
table of differences, which takes about ten minutes. With --tiny it only runs one case for an hour.
"""

import json

import numpy as np
from scipy.special import lpmv
from timing import OLDCAST, TINY, process, row, sized, test_data

from emulator import besk
from emulator.besk.constants import GRIDS, Constants, forecast_leads
from emulator.besk.machine.forecast_program import FORECAST_PARTS
from emulator.besk.method.barotropic import forecast_heights
from emulator.besk.running.forecast_session import ForecastSession
from emulator.besk.running.given_charts import HeightChart, chart_in_archive
from emulator.core.archive import open_archive
from emulator.core.polar import EARTH_RADIUS_KM, EARTH_ROTATION, coriolis
from formats.units import GRAVITY

CONSTANTS = Constants()
WINTER = np.datetime64("2073-01-15T12:00")
# A spherical harmonic in air that turns as a solid body keeps its shape (Haurwitz, 1940).
WAVES, DEGREE, TURNING = 6, 10, 1e-6  # radians a second
ROSSBY_SPEED = TURNING - 2 * (TURNING + EARTH_ROTATION) / (DEGREE * (DEGREE + 1))
CLEAR_OF_THE_EDGE = np.s_[6:-6, 6:-6]  # which is held, so that no wave can travel there


def rossby_wave():
    """Return the heights without the wave, and the wave with its phase as a complex angle."""
    lat, lon = np.radians(GRIDS["atlantic"].lat_lon)
    per_metre = GRAVITY / coriolis(CONSTANTS.geostrophic_lat)
    level_m = 5800 - TURNING * (1000 * EARTH_RADIUS_KM) ** 2 / per_metre * np.sin(lat)
    shape = lpmv(WAVES, DEGREE, np.sin(lat))
    return level_m, 50 * shape / np.abs(shape).max() * np.exp(1j * WAVES * lon)


def degrees_moved(height_m):
    level_m, wave = (field[CLEAR_OF_THE_EDGE].ravel() for field in rossby_wave())
    phases = np.column_stack([wave.real, wave.imag])
    cosine, sine = np.linalg.lstsq(phases, height_m[CLEAR_OF_THE_EDGE].ravel() - level_m)[0]
    return np.degrees(np.arctan2(sine, cosine)) / WAVES


def starts(data):
    level_m, wave = rossby_wave()
    yield "Rossby wave", "atlantic", level_m + wave.real
    if TINY:
        return
    for day, time in (("2008-12-08", "2008-12-08T12"), ("1991-08-19", "1991-08-19T00")):
        for area in GRIDS:
            reports = data / day / "soundings.csv"
            yield day, area, besk.run(reports, time, area=area, normal=data / "normals").z500_m
    winter = open_archive(data / "simulated" / "years" / "2073.nc")
    for area in GRIDS:
        yield "Simulated 2073-01-15", area, chart_in_archive(winter, area, WINTER).height_m


def show(*cells):
    if not TINY:
        print("|", " | ".join(map(str, cells)), "|", flush=True)


def machine_forecast(_data, _scratch):
    """Both are whole processes, from the embedded chart."""
    hours = sized(24, 1)
    words = *OLDCAST, "besk", "forecast", "--hours", hours, "--json"
    words += sized((), ("--set", "step_minutes=60"))
    on_machine, in_python = process(*words, "--machine", repeats=2), process(*words)
    clock_s = json.loads(on_machine.output)["machine"]["seconds"]
    work = f"`besk forecast --machine`, {hours} hours"
    row(
        work,
        f"BESK's own clock ({clock_s:.0f} s)",
        f"{clock_s / on_machine.seconds:.0f} times as fast ({on_machine.seconds:.1f} s)",
    )
    row(
        work,
        f"the same forecast in Python ({in_python.seconds:.1f} s)",
        f"{on_machine.seconds / in_python.seconds:.0f} times as long",
    )


def differences(data, _scratch):
    """Misses are the greatest at any point, in metres. Times are minutes by BESK's clock."""
    hours, parts = sized(72, 1), FORECAST_PARTS.values()
    leads, shown = forecast_leads(hours), sized((24, 72), (1,))
    misses = [f"Miss at {hour} h" for hour in shown]
    show("Start", "Area", *misses, "Sweeps a step", *parts, "In all", "Orders", "Words", "Channels")
    for name, area, height_m in starts(data):
        start = HeightChart(np.round(height_m, 1), WINTER, area, simulated=True)  # as on a tape
        run = ForecastSession(None, hours, CONSTANTS, start=start).finish()
        exact_m = forecast_heights(start.height_m, GRIDS[area], leads, CONSTANTS)
        miss_m = np.abs(run.heights_m - exact_m).max(axis=(1, 2))
        show(
            name,
            area,
            *(f"{miss_m[leads.index(hour)]:.2f}" for hour in shown),
            f"{run.sweeps / run.steps:.1f}",
            *(f"{run.clock.seconds_by_part[part] / 60:.1f}" for part in parts),
            f"{run.clock.seconds / 60:.0f}",
            f"{run.orders:,}",
            run.store_words,
            run.drum_channels,
        )
        if name == "Rossby wave":
            show(
                f"Degrees east in {leads[0]} hours",
                f"machine {degrees_moved(run.heights_m[0]):.2f}",
                f"Python {degrees_moved(exact_m[0]):.2f}",
                f"theory {np.degrees(ROSSBY_SPEED) * 3600 * leads[0]:.2f}",
            )


if __name__ == "__main__":
    differences(test_data(), None)
