import itertools

import numpy as np
import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from emulator.besk.constants import Constants
from emulator.besk.method import barotropic
from emulator.besk.method.barotropic import forecast_heights, jacobian, laplacian, steps
from emulator.core.polar import PolarGrid
from formats.errors import InputError
from tests.reaching import reached, reaches
from tests.strategies import besk

# Row 0 is the bottom of the chart, so these are written upside down.
A = np.array([[3, 8, 1], [7, 2, 12], [5, 14, 9.0]])
B = np.array([[4, 11, 6], [13, 10, 1], [2, 7, 15.0]])

# One point at the pole is free to move. It is 37 m high, in a wind that blows along x.
POLE = PolarGrid(3, 3, mesh_km=270, true_lat=30, down_lon=0, pole=(1, 1))
BUMP_M = np.array([[5548, 5548, 5548], [5500, 5537, 5500], [5452, 5452, 5452.0]])
MODEL = Constants(step_minutes=20, geostrophic_lat=30, helmholtz_km=720)


def first_steps(count, *arguments, **options):
    return np.array(list(itertools.islice(steps(*arguments, **options), count)))


def test_the_laplacian_by_hand():
    assert laplacian(A).item() == 33  # 8 + 7 + 12 + 14 - 4 * 2


def test_the_jacobian_by_hand():
    # The mean of Arakawa's three forms, each here four times too large:
    # (12 - 7)(7 - 11) - (14 - 8)(1 - 13) = 52
    # 12(15 - 6) - 7(2 - 4) - 14(15 - 2) + 8(6 - 4) = -44
    # 7(9 - 5) - 11(1 - 3) - 1(9 - 1) + 13(5 - 3) = 68
    assert jacobian(A, B).item() == pytest.approx((52 - 44 + 68) / 12)


@given(besk.whole_number_fields((5, 7)), besk.whole_number_fields((5, 7)))
def test_the_jacobian_is_antisymmetric(a, b):
    assert_array_equal(jacobian(a, b), -jacobian(b, a))


@given(besk.whole_number_fields((5, 7)), besk.whole_number_fields((5, 7)))
def test_the_jacobian_conserves_vorticity_its_square_and_energy(stream, vorticity):
    change = jacobian(np.pad(stream, 1, "wrap"), np.pad(vorticity, 1, "wrap"))  # with no edge
    sums = change.sum(), (vorticity * change).sum(), (stream * change).sum()
    assert_allclose(sums, 0, atol=1e-12)


def test_three_steps_by_hand():
    # A bump b stands in a wind of 5.4e6 m²/s a mesh. Its vorticity, -4b / 9e10, leaves by the
    # right edge and none enters by the left, while f rises by 2e-6 a mesh along the wind.
    # So J = 5.4e6 * (-2b / 9e10 + 2e-6) = 10.8 - 1.2e-4 b, and db/dt = J / 4 = 2.7 - 3e-5 b.
    # The edge is a step late, so the first two steps both take b = 730,000: db/dt = -19.2.
    # 730,000 - 1100 * 19.2 = 708,880, and 730,000 - 2200 * 19.2 = 687,760.
    # The third takes 708,880: db/dt = -18.5664, and 708,880 - 2200 * 18.5664 = 668,033.92.
    y, x = np.indices((3, 3))
    stream = -5.4e6 * (y - 1)
    stream[1, 1] = 730_000
    found = first_steps(3, stream, 1.1e-4 + 2e-6 * x, np.full((3, 3), 3e5), 1100)
    assert_allclose(found[:, 1, 1], [708_880, 687_760, 668_033.92])


def inward_wind(stream, j, i):
    """Returns the wind across the edge at a point of it. A corner belongs to the left or right."""
    along_y, along_x = np.gradient(stream)
    u, v = -along_y[j, i], along_x[j, i]
    if i in (0, stream.shape[1] - 1):
        return u if i == 0 else -u
    return v if j == 0 else -v


@reaches("inflow", "outflow", "along the edge")
@given(
    besk.whole_number_fields((5, 6)),
    besk.weights((5, 6)),
    st.sampled_from([0, 1.7]),
)
def test_each_step_obeys_the_vorticity_equation(start, uneven, helmholtz):
    f, mesh, step = 3 * uneven[::-1], 1.3 + uneven, 0.07
    area = mesh[1:-1, 1:-1] ** 2
    damping = area / helmholtz**2 if helmholtz else 0

    def assert_moves(later, earlier, seconds, now, before):
        vorticity = np.pad(laplacian(now) / area, 1)
        for j, i in np.ndindex(start.shape):
            if j in (0, 4) or i in (0, 5):
                nearest = min(max(j - 1, 0), 2), min(max(i - 1, 0), 3)
                leaving = (laplacian(before) / area)[nearest]
                inward = inward_wind(start, j, i)
                reached({-1: "outflow", 0: "along the edge", 1: "inflow"}[np.sign(inward)])
                vorticity[j, i] = 0 if inward >= 0 else leaving
                assert later[j, i] == start[j, i]
        rate = (later - earlier) / seconds
        found = laplacian(rate) - damping * rate[1:-1, 1:-1]
        assert_allclose(found, -jacobian(now, vorticity + f), atol=1e-10)

    first, second, third = first_steps(3, start, f, mesh, step, helmholtz)
    assert_moves(second, start, 2 * step, now=first, before=start)
    assert_moves(third, first, 2 * step, now=second, before=first)


def test_the_first_step_is_of_second_order():
    # Halving a step divides its error by 8, where a plain forward step's would fall by 4.
    # Every edge is level, so none of them copies its neighbour late.
    start = np.pad(np.hstack([A, B]), 1)
    f, mesh = np.zeros(start.shape), np.full(start.shape, 1.3)

    def error(step):
        in_fifty = first_steps(50, start, f, mesh, step / 50)[-1]
        return np.abs(next(steps(start, f, mesh, step)) - in_fifty).max()

    assert error(0.004) / error(0.002) == pytest.approx(8, abs=0.3)


@pytest.mark.parametrize("waves", [3, 4])
def test_a_rossby_wave_travels_at_its_theoretical_speed(waves):
    mesh, wind, beta = 200e3, 20.0, 1.6e-11
    y, x = np.indices((31, 121)) * mesh
    k, m = 2 * np.pi * waves / (120 * mesh), np.pi / (30 * mesh)
    stream = -wind * y + 2e6 * np.sin(k * x) * np.sin(m * y)
    later = first_steps(24, stream, 1e-4 + beta * y, np.full(x.shape, mesh), 1800)[-1] + wind * y
    middle = slice(60 - 60 // waves, 60 + 60 // waves)  # one wavelength, far from the walls
    phase = np.angle(1j * (later[15, middle] * np.exp(-1j * k * x[15, middle])).sum())
    assert -phase / k / (12 * 3600) == pytest.approx(wind - beta / (k**2 + m**2), abs=0.5)


def test_a_forecast_by_hand():
    # At the pole a mesh is 270 km * 2 / 1.5 = 360 km, and the Helmholtz term is (360 / 720)².
    # The wind is 48 m * 9.80665 / 7.2921e-5 = 6.45519e6 m²/s a mesh, and f is level.
    # As in the three steps above, the bump loses 1200 * 2 * 6.45519e6 / 360,000² / 4.25 = 0.028127
    # of itself in the first step, and twice that in each leap.
    # 1 hour: 37 * 0.971873 * 0.943746 = 33.9364. 2 hours: 37 * 0.943746³ = 31.1004.
    # 4 hours: 37 * 0.943746⁶ = 26.1415.
    found = forecast_heights(BUMP_M, POLE, [1, 2, 4], MODEL)
    assert found[:, 1, 1] == pytest.approx([5533.9364, 5531.1004, 5526.1415], abs=2e-4)


@pytest.mark.parametrize(("pole_x", "sign"), [(9, 1), (-7, -1)])
def test_air_that_moves_toward_the_pole_builds_a_ridge(pole_x, sign):
    plane_m = BUMP_M[:, [0, 0, 0]]
    found = forecast_heights(plane_m, evolve(POLE, pole=(pole_x, 1)), [1], MODEL)
    assert sign * (found[0, 1, 1] - 5500) > 0.01


@pytest.mark.parametrize(("minutes", "hours"), [(40, [2, 3]), (25, [5])])
def test_a_step_must_divide_each_hour_asked_for_and_the_cycles_12(minutes, hours):
    with pytest.raises(InputError, match=rf"step_minutes \({minutes}\) must divide"):
        forecast_heights(BUMP_M, POLE, hours, Constants(step_minutes=minutes))


def test_a_step_too_long_for_the_mesh_is_refused_once_a_height_has_moved_2000_m():
    # On a mesh of 80 km the bump loses 1.81 of itself in an hour, so each leap multiplies it by
    # -2.62. It has moved 37 * (2.62⁴ - 1) = 1,706 m at 8 hours, 1,449 at 9 and 4,603 at 10.
    fine, hourly = evolve(POLE, mesh_km=60), evolve(MODEL, step_minutes=60)
    found = forecast_heights(BUMP_M, fine, [8, 9], hourly)
    assert found[:, 1, 1] - 5537 == pytest.approx([1706, -1449], abs=1)
    with pytest.raises(InputError, match=r"unstable after 10 hours; try .*'step_minutes': 15"):
        forecast_heights(BUMP_M, fine, [24], hourly)
    as_advised = forecast_heights(BUMP_M, fine, [24], evolve(MODEL, step_minutes=15))
    assert as_advised[0, 1, 1] == pytest.approx(5500)


def test_a_change_of_just_2000_m_is_refused_but_not_after_the_last_hour(monkeypatch):
    def fall_to_0_in_the_61st_step(stream, *_):
        return iter([stream] * 60 + [0 * stream])

    monkeypatch.setattr(barotropic, "steps", fall_to_0_in_the_61st_step)
    start_m, by_the_minute = np.full((3, 3), 2000.0), evolve(MODEL, step_minutes=1)
    assert_allclose(forecast_heights(start_m, POLE, [1], by_the_minute), [start_m])
    with pytest.raises(InputError, match="unstable after 1 hour"):
        forecast_heights(start_m, POLE, [2], by_the_minute)


def test_stacked_fields_are_forecast_as_each_is_alone():
    starts_m = [np.hstack([BUMP_M, BUMP_M + A]), np.hstack([BUMP_M[::-1] - B, BUMP_M[::-1]])]
    grid = evolve(POLE, columns=6)
    alone = [forecast_heights(start_m, grid, [1, 3], MODEL) for start_m in starts_m]
    together = forecast_heights(np.stack(starts_m, axis=-1), grid, [1, 3], MODEL)
    assert_allclose(together, np.stack(alone, axis=-1), rtol=1e-13)


def test_a_failure_within_the_first_hour_is_timed_in_minutes(monkeypatch):
    monkeypatch.setattr(barotropic, "steps", lambda stream, *_: iter([stream, 0 * stream]))
    with pytest.raises(InputError, match="unstable after 40 minutes"):
        forecast_heights(BUMP_M, POLE, [1], MODEL)


@pytest.mark.parametrize(
    ("minutes", "words"), [(59, "59 minutes"), (60, "1 hour"), (179, "2 hours")]
)
def test_the_time_elapsed_is_in_whole_hours_from_the_first(minutes, words):
    assert barotropic.time_elapsed(minutes) == words


def test_a_step_of_15_minutes_is_advised_only_after_a_longer_one():
    assert barotropic.shorter_step_advice(15) == ""
    assert "'step_minutes': 15" in barotropic.shorter_step_advice(16)
