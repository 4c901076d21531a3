"""SAM's part in `day` scores the forecast that it has made."""

from unittest import mock

import pandas as pd

import oldcast
from emulator.core.reports import open_station_files
from emulator.runs.day_part import DayData, StationSet, Upper
from emulator.sam.day import Part
from emulator.sam.running import forecasting
from emulator.sam.running.inputs import EMBEDDED_REPORTS
from formats.modern.surface.reports import Surface
from tests.made_up import at


def test_one_forecast_serves_both_steps_and_the_scores_still_replay(tmp_path):
    start = pd.read_csv(EMBEDDED_REPORTS, comment="#", keep_default_na=False)
    path = tmp_path / "reports.csv"
    pd.concat([start, start.assign(valid="2073-03-27 12:00")]).to_csv(path, index=False)
    reports = open_station_files(path, None, Surface).read(Surface)
    upper = oldcast.fnwc.run(date="2073-03-26", days=2)
    data = DayData(
        at("2073-03-27"),
        stations={"surface": [StationSet([path], reports, True)]},
        upper=[Upper(upper, True)],
    )
    with mock.patch.object(forecasting, "integrate", wraps=forecasting.integrate) as integrate:
        forecast, scores = (step.result for step in Part().replay(data))
    assert integrate.call_count == 1
    assert set(forecast.chart_names).isdisjoint(scores.chart_names)
    assert scores.summary == oldcast.sam.verify(path, upper, "2073-03-27T07").summary
    assert oldcast.replay(scores.save(tmp_path / "scores", charts="none")).identical
