"""The constants and rules of McConathy and Thormeyer (1974)."""

from attrs import frozen

from emulator.core.constants import ConstantTable, Entry, constant
from emulator.core.levels import METRES_PER_MB

USUAL_HOUR = 12
HISTORY_DAYS = 10
FORECAST_DAYS = 18
MOST_DAYS = 60  # that a run may ask for
WIDEST_LIMIT = 20  # at which the history check may start
VERIFIED_DAYS = 15
CHARTED_DAYS = 12
WEATHER_DAYS = 15
SEASONS = {
    "summer": (6, 7, 8),
    "autumn": (9, 10, 11),
    "winter": (12, 1, 2),
    "spring": (3, 4, 5),
    "annual": tuple(range(1, 13)),
}
CONTROLS = ("persistence", "climatology")
FORECASTS = (*CONTROLS, "composite")


@frozen
class Constants(ConstantTable):
    """The constants that `explain` lists. Change any by name, as in `Constants(survivors=5)`."""

    window_days: int = constant(
        30, "printed", "days searched either side of the date", "§4.2.1", (0, 120)
    )
    south_lat: float = constant(
        20.0, "printed", "latitude north of which charts are matched", "§4.2.1", (0, 80)
    )
    best_dates: int = constant(40, "printed", "dates kept from the search", "§4.2.1", (1, 500))
    recent_limit: float = constant(
        1.25,
        "printed",
        "the history check allows a date's match, N, to fall by this much over days -1 to -5",
        "§4.2.2",
        (0, WIDEST_LIMIT),
    )
    earlier_limit: float = constant(
        2.5,
        "printed",
        "the history check allows N to fall by this much over days -6 to -10",
        "§4.2.2",
        (0, WIDEST_LIMIT),
    )
    recent_step: float = constant(
        0.125,
        "printed",
        "the step by which recent_limit is widened until enough dates pass",
        "§4.2.2",
        (0.01, 5),
    )
    earlier_step: float = constant(
        0.25,
        "printed",
        "the step by which earlier_limit is widened until enough dates pass",
        "§4.2.2",
        (0.01, 5),
    )
    survivors: int = constant(
        20, "printed", "dates that must pass the history check", "§4.2.2", (1, 500)
    )
    members: int = constant(10, "printed", "dates in the composite", "§4.2.3", (1, 500))
    first_pass_share: float = constant(
        0.125,
        "inferred",
        "share of the dates that the first screen of 1969 keeps",
        "Appendix A 1.4 gives 10 to 20 per cent, and 40 to 60 dates at the end; this leaves 53 "
        "of 1680",
        (0.01, 0.3),
    )
    later_pass_share: float = constant(
        0.5,
        "printed",
        "share of the dates that each later screen of 1969 keeps",
        "Appendix A 1.4",
        (0.1, 0.9),
    )
    sv_alpha: float = constant(
        30.0,
        "inferred",
        "strength of the smoothing that leaves SV, the planetary vortex",
        "the captions of Figures 17 and 19 give an alpha of 30",
        (8.5, 500),
    )
    sr_alpha: float = constant(
        2.0,
        "ours",
        "strength of the smoothing that leaves SR, the vortex and the long waves",
        "the report gives no value; this one halves a wave 11 meshes long",
        (0.05, 8),
    )
    sector_points: int = constant(
        10,
        "ours",
        "fewest points on which a sector is correlated",
        "a regional archive may only touch a sector",
        (3, 1000),
    )

    rain_threshold_pct: float = constant(
        50.0,
        "ours",
        "probability that counts as a forecast of rain in Table 4",
        "§6.2.2 does not say",
        (1, 100),
    )
    sea_wind_share: float = constant(
        0.7,
        "ours",
        "the wind at sea, as a share of the geostrophic wind",
        "§5.2.3 gives no method",
        (0.1, 1),
    )
    sea_backing_deg: float = constant(
        15.0,
        "ours",
        "degrees by which the wind at sea turns toward low pressure",
        "§5.2.3 gives no method",
        (0, 45),
    )
    wave_coefficient: float = constant(
        0.21,
        "ours",
        "significant wave height is this times U^2/g",
        "the fully developed sea of Pierson and Moskowitz (1964)",
        (0.01, 1),
    )

    @property
    def fewest_candidates(self) -> int:
        return max(self.best_dates, 2)  # equation 2 needs a spread

    rules = (
        Entry(
            "grid",
            "inferred",
            "63 by 63 polar stereographic, 381 km apart at 60N, with 80W pointing down",
            "§4.2.3 gives the size; the rest is NMC's usual grid, which has 1,489 points north of "
            "20N",
        ),
        Entry(
            "parameters",
            "printed",
            "a match is the mean of four normalized correlations: the long waves (SL) and the "
            "whole height (D), each at 500 and 1000 mb",
            "§4.2.1, equations 1 and 2",
        ),
        Entry(
            "passes",
            "inferred",
            "until July 1970, dates passed three screens: SL 500, then SR 1000, then the mean "
            "correlation of the total disturbance fields at 500 and 1000 mb",
            "Appendix A 1.4 and 1.6 give two to four screens, with the large scales first and the "
            "total disturbance last",
        ),
        Entry(
            "single_analog",
            "ours",
            "until July 1970, the date that leads the last screen is the forecast",
            "Appendix A 2.1 and 2.2 do not say which history check chose it",
        ),
        Entry(
            "separation",
            "ours",
            "charts are smoothed by diffusion, with response exp(-alpha k^2), over the points "
            "that have data; SL = SR - SV, and SD = field - SR",
            "Holl's method is cited in §3 but not given",
        ),
        Entry(
            "zonal_profile",
            "ours",
            "if the charts circle the pole, their profile in latitude goes wholly into SV; it is "
            "a polynomial with one degree for every 10° of latitude; for a smaller region, part "
            "of the vortex stays in SL",
            "§3 says that SL is free of the zonal flow",
        ),
        Entry(
            "sectors",
            "inferred",
            "I is 130W to 40W, II 160E to 130W, III 60E to 160E and IV 40W to 60E; each holds "
            "its western edge",
            "our copy lacks Figure 3, the map; the bounds head the columns of Figure 2, and "
            "§5.2.2 puts the American west coast in I and II",
        ),
        Entry(
            "bank_hour",
            "printed",
            "charts are matched with others of their own hour; until November 1972, 00Z charts "
            "were matched with those of 12Z, as --bank-hour 12 does",
            "§4.3",
        ),
        Entry(
            "sea_classes",
            "ours",
            "wave heights are divided at 4, 8, 12 and 20 feet, and directions into eight points",
            "§5.2.3 gives no classes",
        ),
        Entry(
            "1000_mb",
            "ours",
            f"1000 mb height is {METRES_PER_MB} m for each mb of sea-level pressure above 1000",
            "§3 derives it from surface analyses without saying how; no correlation depends on the "
            "factor",
        ),
        Entry(
            "other_years",
            "inferred",
            "candidates come from earlier years' windows, never from the weeks around the date",
            "28 windows of 60 days make the 1680 of §4.2.1",
        ),
        Entry(
            "lag_normalizing",
            "inferred",
            "each day of history or forecast is normalized against all candidates at that same lag",
            "this comes close to Table 2's rows for persistence and climatology",
        ),
        Entry(
            "holes",
            "ours",
            "a candidate lacking any of its 10 days before or 18 after is skipped",
            "the Navy's bank had no gaps",
        ),
        Entry(
            "ties",
            "ours",
            "of two dates with equal N, the earlier ranks first",
            "so that every computer gives the same list",
        ),
        Entry(
            "per_cent_of_perfect",
            "inferred",
            "the forecast's N as a percentage of the N that a correlation of 1 would have, day by "
            "day",
            "persistence scores 100 on day 0 in Table 2",
        ),
        Entry(
            "climatology",
            "ours",
            "monthly mean charts of the calendar years before the forecast's",
            "§6.1.2 used a 25-year mean; this one holds nothing from the future",
        ),
        Entry(
            "regional_dates",
            "printed",
            "a regional forecast uses the ten dates that match best in the region's sectors, "
            "among those that passed the history check; the American west coast has sectors I and "
            "II",
            "§5.2.2",
        ),
        Entry(
            "temperature_ranges",
            "inferred",
            "a forecast range runs from the members' upper quartile to their lower quartile",
            "this gives ranges as wide as Figure 4's",
        ),
        Entry(
            "rain",
            "inferred",
            "rain means a hundredth of an inch or more; a trace is dry",
            "this reproduces Figure 4's probabilities best",
        ),
        Entry(
            "station_wind",
            "ours",
            "the wind is the members' commonest quadrant, with their mean speed in that quadrant; "
            "the maximum is the highest of any member",
            "§5.2.2 names the columns only",
        ),
        Entry(
            "regression",
            "ours",
            "--composite regression fits the members to the base chart by least squares, with no "
            "weight below zero",
            "§7 only plans it",
        ),
        Entry(
            "data_bank",
            "ours",
            "the bank has 60-bit words, and the label that NCAR's archive gives the Navy's fields",
            "FNWC's own layout was not found",
        ),
    )


USUAL = Constants()
