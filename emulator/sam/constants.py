"""The constants and rules of Glahn, Lowry and Hollenbaugh (1969)."""

from attrs import frozen

from emulator.core.constants import ConstantTable, Entry, constant
from emulator.core.levels import METRES_PER_MB

USUAL_HOUR = 7
FORECAST_HOURS = 17
FIRST_PERIOD_STARTS = 5  # hours after the reports; the bulletin covers the twelve that follow
CHARTED_HOURS = (5, 11)
UPPER_WINDOW_HOURS = 36
SEASONS = {"spring": (3, 4, 5), "summer": (6, 7, 8), "fall": (9, 10, 11), "winter": (12, 1, 2)}
PERIODS = ("both", "first", "second")  # the twelve hours of the bulletin, and their halves
HIGHEST_PRINTED_POP_PCT = 36  # in Figure 3
_FITTED = "least squares on the 18 stations of Figure 3"


@frozen
class Constants(ConstantTable):
    coupling: float = constant(
        0.55, "printed", "share of the 500 mb change that reaches 1000 mb", "equation 1", (0, 2)
    )
    steering: float = constant(
        0.55,
        "printed",
        "share of the smoothed 500 mb wind that carries pressure",
        "Sea-level pressure model",
        (0, 2),
    )
    smoothing_points: int = constant(
        5,
        "printed",
        "side of the square of NMC points over which the 500 mb heights are smoothed",
        "the 25-point mean",
        (1, 9),
    )
    thickness_factor: float = constant(
        2.0, "printed", "change of deficit for each metre of thickness", "equation 2", (-10, 10)
    )
    moisture_500: float = constant(
        0.33,
        "printed",
        "share of the 500 mb wind that carries moisture",
        "Precipitation model",
        (0, 2),
    )
    moisture_1000: float = constant(
        0.5,
        "printed",
        "share of the smoothed 1000 mb wind that carries moisture",
        "Precipitation model",
        (0, 2),
    )
    pop_both_a: float = constant(
        0.29,
        "inferred",
        "a in PoP = 1 / (1 + exp(a + b x / 100 m)), for all 12 hours; x is the mean of the "
        "bulletin's four deficits",
        _FITTED,
        (-10, 10),
    )
    pop_both_b: float = constant(
        1.96, "inferred", "b in the PoP for all 12 hours", _FITTED, (0, 20)
    )
    pop_first_a: float = constant(
        0.59,
        "inferred",
        "a in the PoP for the first six hours, where x is the mean of the first two deficits",
        _FITTED,
        (-10, 10),
    )
    pop_first_b: float = constant(
        3.51, "inferred", "b in the PoP for the first six hours", _FITTED, (0, 20)
    )
    pop_second_a: float = constant(
        0.97,
        "inferred",
        "a in the PoP for the last six hours, where x is the mean of all four deficits",
        _FITTED,
        (-10, 10),
    )
    pop_second_b: float = constant(
        1.41, "inferred", "b in the PoP for the last six hours", _FITTED, (0, 20)
    )
    fine_heights: int = constant(
        1,
        "ours",
        "1 reads the 500 mb heights at SAM's own points; 0 reads them at NMC's points, and "
        "interpolates",
        "the original used NMC's grid; that improves our rain forecast a little in a case of 1991, "
        "and worsens it a little in one of 1974",
        (0, 1),
    )
    latitude_term_m: float = constant(
        163.0,
        "ours",
        "G, equation 1's term for latitude, is this times the squared sine of latitude",
        "Reed's value as recalled, unconfirmed",
        (0, 1000),
    )
    terrain_m_per_mb: float = constant(
        0.405,
        "ours",
        "M, equation 1's term for terrain, is this times the standard pressure at the ground",
        "Reed's value as recalled, unconfirmed",
        (-5, 5),
    )
    pma_share: float = constant(
        0.07,
        "ours",
        "PMA, equation 2's term for terrain, is this share of the terrain's height",
        "the term is named but not given",
        (-1, 1),
    )
    smoothing_1000: int = constant(
        5,
        "ours",
        "side of the square of SAM's points averaged for the 1000 mb wind",
        "the smoothing is named but not given",
        (1, 21),
    )
    smith_lambda: float = constant(
        2.78,
        "ours",
        "lambda in ln W = 0.1133 - ln(lambda + 1) + 0.0393 Td, which gives the precipitable water "
        "W from the dew point Td",
        "Smith (1966) stands in for the regression, which is not printed",
        (0, 10),
    )
    saturation_thickness_m: float = constant(
        5295.0,
        "ours",
        "saturation thickness is this + 301 ln W + 20 (ln W)^2, W in cm",
        "moist adiabats at 70 per cent humidity stand in for the scatter diagrams",
        (4500, 6000),
    )
    wet_override_m: float = constant(
        -10.0,
        "ours",
        "the deficit given to a station that reports precipitation, if its estimated deficit says "
        "dry",
        "the paper describes the override, but gives no value",
        (-500, 0),
    )
    dry_override_m: float = constant(
        10.0,
        "ours",
        "the deficit given to a station that reports no precipitation, if its estimated deficit "
        "says rain",
        "the paper describes the override, but gives no value",
        (0, 500),
    )
    first_radius: float = constant(
        40.0,
        "ours",
        "radius of the analysis's first scan, in meshes",
        "the paper only cites the analysis",
        (10, 100),
    )
    last_radius: float = constant(
        1.5,
        "ours",
        "radius of the analysis's last scan, in meshes",
        "the stations are about a mesh apart",
        (0.5, 10),
    )
    scans: int = constant(
        7,
        "ours",
        "scans of successive correction; each radius is a fixed fraction of the one before",
        "the paper only cites the analysis",
        (2, 30),
    )
    gross_error_mb: float = constant(
        30.0,
        "ours",
        "a pressure this far from its five neighbours' median is left out",
        "a limit of 12 mb would reject a hurricane's reports",
        (1, 500),
    )
    neighbour_mb: float = constant(
        6.0,
        "ours",
        "a pressure this far outside its five neighbours' range is left out; more is allowed if "
        "they are distant, or for a low with strong winds",
        "on two days in 1974 and 1991, every report that this rejects is at least 8 mb wrong",
        (1, 500),
    )
    neighbour_dew_point_f: float = constant(
        25.0,
        "ours",
        "a dew point this far outside its five neighbours' range is left out",
        "a station on a dry line still lies within its neighbours' range",
        (1, 500),
    )
    data_reach: float = constant(
        4.0,
        "ours",
        "a station farther than this from every report, in meshes, gets no forecast",
        "this is one mesh of NMC's grid",
        (1, 100),
    )
    fewest_reports: int = constant(
        20,
        "ours",
        "reports of pressure, and of dew point, that a run needs",
        "the original had some hundreds",
        (3, 10_000),
    )
    verified_reach: float = constant(
        2.0,
        "ours",
        "pressure is verified only this near a report, in meshes",
        "the paper does not say what it did at sea",
        (0.5, 100),
    )
    same_station_km: float = constant(
        11.0,
        "ours",
        "a report with another name is matched to a city of the bulletin if it is this near",
        "some files know stations only by number",
        (0, 100),
    )

    rules = (
        Entry(
            "steering_terrain",
            "ours",
            "pressure is carried by a wind whose stream function is steering times the smoothed "
            "500 mb height, minus M",
            "Reed's form as recalled, unconfirmed",
        ),
        Entry(
            "deficit_floor",
            "ours",
            "a deficit carried from upstream is never below the least on the grid",
            "a spline can dip below all its values, and so make rain from nothing",
        ),
        Entry(
            "verified_points",
            "ours",
            "pressure is scored at every third grid point from the lower left, against our own "
            "analysis of the later reports; many cases are pooled point by point",
            "the paper says every third point, and no more",
        ),
        Entry(
            "grid", "printed", "39 by 40 points, a quarter of NMC's 381 km apart at 60N", "Figure 1"
        ),
        Entry(
            "grid_position",
            "ours",
            "80W points down and the pole is at point 20,83, so that the grid holds all 79 cities",
            "our copy lacks Figure 1, the map",
        ),
        Entry(
            "cubic",
            "printed",
            "500 mb heights are fitted by a cubic in time over 36 hours; with fewer than four "
            "charts, we use a lower degree",
            "Introduction",
        ),
        Entry(
            "upper_window",
            "inferred",
            "the 36 hours start at the last 00Z or 12Z that is at least 7 hours before the reports",
            "Figure 2 has 00Z soundings for 07Z reports",
        ),
        Entry(
            "trajectories",
            "printed",
            "trajectories run upstream, an hour at a time; pressure is advected first, then "
            "moisture; negative deficits are then reset to zero",
            "Precipitation model",
        ),
        Entry(
            "interpolation",
            "ours",
            "a trajectory follows the wind at its midpoint, and cubic splines give the values at "
            "its start; air that flows in takes the edge's values",
            "not described",
        ),
        Entry(
            "1000_mb",
            "ours",
            f"{METRES_PER_MB} m of 1000 mb height for each mb of sea-level pressure",
            "the conversion is named but not given",
        ),
        Entry(
            "coding",
            "printed",
            "three hours' deficits are sent as their mean, or as the sum of the negative ones if "
            "there are any; -00 means rain, and -99 is the lowest value sent",
            "Operational transmissions",
        ),
        Entry(
            "pop",
            "inferred",
            "the 12-hour PoP is kept between the larger six-hour PoP and the sum of the two; no "
            "PoP is sent above 99",
            "every row of Figure 3 obeys this, and its six-hour values have two digits",
        ),
        Entry(
            "verified_winds",
            "ours",
            "the bulletin's winds are scored by their vector error against the geostrophic wind "
            "of our own analysis at the same hour",
            "the paper does not score them",
        ),
        Entry(
            "observed_rain",
            "ours",
            "rain is judged by the six-hour amount, or else the hourly amounts, or else the "
            "reported weather; by its weather, a station is dry only if it reported in at least "
            "half the hours",
            "the paper had amounts for all 21 stations",
        ),
    )


DEFAULTS = Constants()
