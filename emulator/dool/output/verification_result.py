"""Many forecasts' scores, summed up as the paper's tables and figures are."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from emulator.charts.scene import Chart
from emulator.core import scores
from emulator.core.fields import Dataset, Variable, dataset
from emulator.dool.constants import Constants
from emulator.dool.method.grid import LAT, LON
from emulator.dool.method.scoring import Heights, Statistics, centred_differences, statistics
from emulator.dool.output import verification_printout
from emulator.dool.running.choices import Choices
from emulator.dool.verification.cases import Cases
from emulator.dool.verification.experiments import MEANS, RADII, SEARCHES, MapCase
from emulator.kit.result import Result
from formats.arrays import Floats

THRESHOLDS_M = (20, 15)  # of Table 6
_BIN_M = 10
_BLOCK_HOURS = 240


@frozen
class Bin:
    """A square of Figure 5, 8 or 9."""

    cases: int
    spread_m: float
    initial_m: float
    forecast_m: float
    persistence_m: float


@frozen(eq=False, kw_only=True, repr=False)
class Verification(Result):
    constants: Constants
    target: int
    choices: Choices
    months: tuple[int, ...]
    cases: Cases
    skipped: int
    map_cases: list[MapCase]

    @property
    def place(self) -> tuple[float, float]:
        return float(LAT[self.target]), float(LON[self.target])

    def table_2(self) -> dict[str, Statistics]:
        cases, found = self.cases, self.cases.analogues
        controls = cases.base_m[:, None], cases.verifying_m[:, None], cases.climate_m[:, None]
        return {
            "all": statistics(Heights(found.initial_m, found.forecast_m, *controls)),
            "ana1": statistics(cases.heights(1)),
            "ana5": statistics(cases.heights(self.constants.weighted)),
        }

    def table_6(self) -> dict[int, Statistics]:
        closest = self.cases.analogues.q_m[:, 0]
        return {
            limit: statistics(self.cases[closest < limit].heights(self.constants.weighted))
            for limit in THRESHOLDS_M
        }

    def maps(self, search: str = "moving", mean: str = "ana5") -> Heights:
        """Each height as (case, row, column)."""
        return Heights(*np.stack([case.maps[search, mean] for case in self.map_cases], axis=1))

    def table_4(self) -> dict[str, dict[str, Statistics]]:
        return {
            search: {mean: statistics(self.maps(search, mean)) for mean in MEANS}
            for search in SEARCHES
        }

    def table_5(self) -> dict[str, Statistics]:
        differences = Heights(*map(centred_differences, self.maps()))
        return {"height": statistics(self.maps()), "difference": statistics(differences)}

    def s1(self) -> dict[str, float]:
        """As a fraction, as Appendix B gives it."""
        maps = self.maps()
        return {
            "ana5": scores.s1(maps.forecast, maps.verifying) / 100,
            "persistence": scores.s1(maps.base, maps.verifying) / 100,
        }

    def by_lead(self) -> dict[str, list[float]]:
        """Figure 7: rms errors at the start and after each of two steps."""
        return {
            name: _rms_over_cases([case.errors_by_lead_m[name] for case in self.map_cases])
            for name in self.map_cases[0].errors_by_lead_m
        }

    def by_radius(self) -> dict[str, list[float]]:
        """Figure 3; NaN where the circle leaves the archive."""
        errors = [case.errors_by_radius_m for case in self.map_cases]
        return {
            "radius": list(RADII),
            "initial_m": _rms_over_cases([error.initial_m for error in errors]),
            "forecast_m": _rms_over_cases([error.forecast_m for error in errors]),
        }

    def bins(self, by_spread: bool) -> list[Bin]:
        """Each analogue's forecast, by its Q (Figures 5 and 8) or by the ten's spread (9)."""
        cases, found = self.cases, self.cases.analogues
        base, verifying = cases.base_m[:, None], cases.verifying_m[:, None]
        spread = found.spread_m(self.constants.analogues)[:, None]
        columns = np.broadcast_arrays(
            spread, base - found.initial_m, found.forecast_m - verifying, base - verifying
        )
        bin_of = (columns[0] if by_spread else found.q_m) // _BIN_M
        members = (bin_of == number for number in np.unique(bin_of))
        return [
            Bin(int(within.sum()), *(scores.rms(column[within]) for column in columns))
            for within in members
        ]

    def gain(self) -> scores.Gain:
        """Metres of rms error by which ana5 beats persistence."""
        cases = self.cases
        ours = cases.analogues.weighted(self.constants.weighted).forecast_m
        squares = np.square([cases.base_m - cases.verifying_m, ours - cases.verifying_m])
        return scores.bootstrap_gain(
            lambda rows: float(np.subtract(*np.sqrt(squares.take(rows, axis=1).mean(axis=1)))),
            len(ours),
            _BLOCK_HOURS // self.choices.step_hours,
        )

    def columns(self) -> dict[str, Floats]:
        """A value for each case, in metres."""
        cases, constants = self.cases, self.constants
        return {
            "base": cases.base_m,
            "verifying": cases.verifying_m,
            "climatology": cases.climate_m,
            "ana1": cases.analogues.weighted(1).forecast_m,
            "ana5": cases.analogues.weighted(constants.weighted).forecast_m,
            "spread": cases.analogues.spread_m(constants.analogues),
            "best_q": cases.analogues.q_m[:, 0],
        }

    def departures(self) -> list[str]:
        return self.choices.departures()

    def lines(self) -> list[str]:
        return verification_printout.lines(self)

    def contents(self) -> Mapping[str, Any]:
        table_2 = self.table_2()
        ana5 = table_2["ana5"]
        return {
            "at": self.place,
            **self.choices.contents(),
            "cases": ana5.cases,
            "skipped": self.skipped,
            "rms_m": {
                "ana1": table_2["ana1"].forecast_rms_m,
                "ana5": ana5.forecast_rms_m,
                "persistence": ana5.persistence_rms_m,
                "climatology": ana5.climatology_rms_m,
            },
            "tendency_correlation": ana5.tendency_correlation,
            "gain_over_persistence": self.gain(),
            "table_2": table_2,
            "table_6": self.table_6(),
            "map_cases": len(self.map_cases),
            "table_4": self.table_4(),
            "table_5": self.table_5(),
            "s1": self.s1(),
            "by_lead": self.by_lead(),
            "by_radius": self.by_radius(),
        }

    def rows(self) -> list[dict[str, Any]]:
        columns = self.columns()
        return [
            {"date": date} | {f"{name}_m": values[row] for name, values in columns.items()}
            for row, date in enumerate(self.cases.dates)
        ]

    def fields(self) -> Dataset:
        variables = {
            name: Variable(values, "m", f"{name.replace('_', ' ')}, 500 mb at the target")
            for name, values in self.columns().items()
        }
        valid = self.cases.dates + self.choices.step
        return dataset(
            "Limited-area analogue verification",
            valid,
            variables,
            start=self.cases.dates,
            valid=valid,
        )

    def charts(self) -> Iterable[Chart]:
        from emulator.dool.output.charts import verification_charts

        return verification_charts(self)


def _rms_over_cases(errors: Sequence[Floats]) -> list[float]:
    return [scores.rms(column) for column in np.transpose(errors)]
