"""SAM's and Ho's public equations, as a user calls them."""

import re

import numpy as np
import pytest

import oldcast
from oldcast.ho import method as ho
from oldcast.sam import method as sam

LEVEL = np.zeros((40, 39))
HOUR = [LEVEL, LEVEL]


def test_sams_steps_repeat_every_hour_of_a_run():
    run = oldcast.sam.run(settings={"coupling": 0.5})
    constants = oldcast.sam.Constants(coupling=0.5)
    assert run.pressure_terms_m.shape == (17, 3, 40, 39)
    for hour in range(17):
        z1000, z500 = run.z1000_m[hour : hour + 2], run.z500_m[hour : hour + 2]
        smoothed = run.smoothed_m[hour : hour + 2].tolist()
        pressure = sam.pressure_step(z1000[0], z500, smoothed, run.terrain_m, constants)
        assert np.array_equal(pressure.result, z1000[1])
        assert np.array_equal(pressure.terms, run.pressure_terms_m[hour])
        deficit = np.maximum(run.deficit_m[hour], 0) if hour else run.deficit_m[0]
        moisture = sam.moisture_step(deficit, z1000, z500, run.terrain_m)
        assert np.array_equal(moisture.result, run.deficit_m[hour + 1])
        assert np.array_equal(moisture.terms, run.moisture_terms_m[hour])


def test_hos_forecast_gives_the_row_that_the_manual_explains():
    forecast = oldcast.ho.run()
    bismarck = list(forecast.summary["classes"]).index("Bismarck")
    assert forecast.weights[bismarck] == 2
    assert forecast.contributions[bismarck].round(1).tolist() == [-2.2, -1.3, -1.7, 3.4, 2.4]


@pytest.mark.parametrize(
    ("function", "arguments", "fault"),
    [
        (sam.three_hourly, [[1, 2]], "`deficits_m` has the shape (2,), where (3,)"),
        (sam.three_hourly, [[-1, None, 2]], "missing"),
        (sam.three_hourly, [np.ma.masked_equal([-999, 1, 2], -999)], "missing"),
        (sam.three_hourly, ["wet"], "must be numbers"),
        (sam.pressure_step, [LEVEL.T, HOUR, HOUR, LEVEL], "`z1000_m` has the shape (39, 40)"),
        (sam.pressure_step, [LEVEL, [LEVEL] * 3, HOUR, LEVEL], "`z500_m`"),
        (sam.pressure_step, [LEVEL, HOUR, LEVEL, LEVEL], "`smoothed_m`"),
        (sam.moisture_step, [LEVEL, LEVEL, HOUR, LEVEL], "`z1000_m`"),
        (sam.moisture_step, [LEVEL, HOUR, HOUR, LEVEL + np.nan], "`terrain_m` has a missing"),
        (ho.frequencies, [[0, 1]], "(week, station)"),
        (ho.frequencies, [[[1], [5]]], "from 0 to 4"),
        (ho.contingency_tables, [[[1]], [[1], [2]]], "but `after` has 2"),
        (ho.normal_deviates, [[1, 2]], "a table"),
        (ho.normal_deviates, [[[1, 2], [3]]], "one length"),
        (ho.mean_matches, [[[1, -2], [3, 4]]], "0 or more"),
        (ho.standard_deviation, [[[0.1, 0.2], [0.3, 0.4]]], "whole numbers"),
    ],
)
def test_bad_arrays_are_refused(function, arguments, fault):
    with pytest.raises(oldcast.InputError, match=re.escape(fault)):
        function(*arguments)
