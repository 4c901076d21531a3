"""How the dates are chosen and combined: the operational way, or one of the experiments."""

import numpy as np
from attrs import frozen

from emulator.core.calendar import When, as_datetime, iso_date, midnight, parse_time
from emulator.core.constants import check_range
from emulator.fnwc.constants import Constants
from emulator.fnwc.method.models import MODELS, Model, model_in_service
from emulator.fnwc.method.screens import WITHOUT_LIMITS
from formats.arrays import HOUR, Ints, Time
from formats.errors import InputError, option, shown


@frozen
class Choices:
    constants: Constants
    history: str
    members: int
    regression: bool
    research: bool
    bank_hour: int | None = None  # of the historical charts, where it is not the base's own
    model: Model = MODELS[-1]

    @property
    def history_screen(self) -> str:
        """Return the screen to apply. The check of 1969 is not known, so by default it has none."""
        is_usual = self.history == "operational" and not self.constants.replacement("history_check")
        return "none" if self.model.screens and is_usual else self.history

    def to_bank(self, base: Time) -> np.timedelta64:
        """Return the step from the base's hour to that of the charts it is matched with."""
        if self.bank_hour is None:
            return np.timedelta64(0, "m")
        return np.timedelta64(self.bank_hour * HOUR - (base - midnight(base)), "m")

    def departures(self) -> list[str]:
        """Return a caution for each way in which these differ from the operational model."""
        usual_members = self.model.members or self.constants.members
        experiments = {
            f"HISTORY SCREEN {self.history.upper()}": self.history != "operational",
            f"COMPOSITE OF {self.members}": self.members != usual_members,
            "REGRESSION WEIGHTS (METHOD OURS)": self.regression,
            "RESEARCH MODE, LATER YEARS SEARCHED": self.research,
        }
        return [f"EXPERIMENT: {words}" for words, chosen in experiments.items() if chosen]

    def other_years(self, base: Time, archive_years: tuple[int, int]) -> Ints:
        """Return the years, other than the base's own, whose windows may reach the archive."""
        own = as_datetime(base).year
        years = np.arange(archive_years[0] - 1, archive_years[1] + 2 if self.research else own)
        return np.setdiff1d(years, [own])


def _check_count(name: str, count: int, limit_name: str, limit: int) -> None:
    """Refuse a cut that keeps no dates, or more than the cut before it leaves."""
    try:
        check_range(name, count, 1, limit)
    except InputError as error:
        advice = f"the upper limit is the constant {limit_name}"
        raise InputError(error.cause, advice=advice) from None


def checked_choices(
    constants: Constants,
    history: str,
    composite: int | str | None,
    research: bool,
    bank_hour: int | None,
    as_of: When | None = None,
) -> Choices:
    date = parse_time(MODELS[-1].since if as_of is None else as_of)
    if iso_date(date) < MODELS[0].since:
        raise InputError(f"{option('as_of')} must be from March 1969, when the service began")
    model = model_in_service(date)
    _check_count("survivors", constants.survivors, "best_dates", constants.best_dates)
    _check_count("members", constants.members, "survivors", constants.survivors)
    if history in WITHOUT_LIMITS and (own := constants.replacement("history_check")):
        raise own.refusal(f"would never be called, since the screen is {history}")
    if model.screens and (own := constants.replacement("correlation")):
        raise own.refusal("would have no effect: it gives N, which chose no dates before July 1970")
    regression = composite == "regression"
    members = constants.members if regression else model.members or constants.members
    if composite is not None and not regression:
        if not str(composite).isdecimal():
            raise InputError(
                f"{option('composite')} takes a number or 'regression', not {shown(str(composite))}"
            )
        members = int(composite)
        _check_count(option("composite"), members, "survivors", constants.survivors)
    return Choices(constants, history, members, regression, research, bank_hour, model)
