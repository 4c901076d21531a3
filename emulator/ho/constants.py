"""The constants and rules of Ho (1948)."""

from attrs import frozen

from emulator.core.constants import ConstantTable, Entry, constant

PRINCIPAL = "Nashville"
FIT_YEARS = "1935:1946"
NORMAL_YEARS = "1878:1923"
TEST_YEARS = "1925:1934"
FEWEST_YEARS = 3  # in the tables, and in a normal
CLASSES = ("WELL ABOVE NORMAL", "ABOVE NORMAL", "NEAR NORMAL", "BELOW NORMAL", "FAR BELOW NORMAL")
SIGNS = ("++", "+", "N", "-", "--")
NEAR_NORMAL = 2
MISSING = -1
# Those that decide the weeks' classes, and so cannot be changed in the embedded tables.
CLASSIFYING = ("near_edge_f", "far_edge_f", "harmonics", "fewest_days", "neighbours")


@frozen
class Constants(ConstantTable):
    near_edge_f: float = constant(
        3.5,
        "inferred",
        "anomaly at which near normal ends",
        "the Introduction's whole degrees: 3 is near normal, 4 is not",
        (0.1, 30),
    )
    far_edge_f: float = constant(
        9.5,
        "inferred",
        "anomaly at which the outer classes start",
        "the Introduction's whole degrees: 9 is above, 10 well above",
        (0.2, 60),
    )
    harmonics: int = constant(
        3,
        "ours",
        "yearly harmonics in the normals",
        "the Bulletin's own normals are not given",
        (0, 12),
    )
    fewest_days: int = constant(5, "ours", "days that a week needs", "not described", (1, 7))
    neighbours: int = constant(
        4,
        "ours",
        "nearest stations, most of which must agree to absorb a borderline one; 0 drops the rule",
        "rule (e) speaks of surrounding areas",
        (0, 12),
    )
    smallest_area: int = constant(
        2,
        "ours",
        "neighbouring stations of one class that count as an area",
        "rule (f) discards areas that are too small",
        (1, 100),
    )
    area_neighbours: int = constant(
        4,
        "ours",
        "two stations are neighbours if either is among the other's nearest so many",
        "rule (f)'s areas were drawn on a map",
        (1, 100),
    )
    negative_weight: float = constant(
        1.0,
        "ours",
        "weight of a negative deviate against a positive one",
        "rule (g) gives no number",
        (0, 10),
    )
    west_lon: float = constant(
        -100.0,
        "ours",
        "longitude west of which stations count for more",
        "rule (h) draws no line",
        (-180, 180),
    )
    west_weight: float = constant(
        2.0, "ours", "weight of those stations", "rule (h) gives no number", (0, 10)
    )
    near_normal_weight: float = constant(
        0.5, "ours", "weight of a station that was near normal", "rule (i) gives no number", (0, 10)
    )

    rules = (
        Entry(
            "deviates",
            "printed",
            "matches less their mean, over their standard deviation",
            "equations 1 to 3",
        ),
        Entry(
            "weeks",
            "inferred",
            "seven days to a Monday, for the Tuesday bulletins from 1 December to 2 March; each "
            "is paired with the week after",
            "this gives the 159 weeks, and fits Appendix II best",
        ),
        Entry(
            "daily_mean",
            "ours",
            "half way between the maximum and the minimum",
            "the Weather Bureau's custom",
        ),
        Entry(
            "borderline",
            "inferred",
            "rule (e) moves anomalies of 3, 4, 9 and 10 degrees into the adjoining class",
            "its items 5 and 6 seem to have their signs swapped",
        ),
        Entry(
            "own_winter",
            "ours",
            "a forecast's own winter is left out of its tables and its normals",
            "they would hold its outcome",
        ),
        Entry(
            "western_half",
            "ours",
            "if west_lon is not set and misses the network, the western half of the stations "
            "count for more",
            "rule (h) speaks of the western part of the chart",
        ),
        Entry(
            "evidence",
            "ours",
            "the class with the largest weighted sum of deviates is forecast; a tie goes to the "
            "one nearer normal",
            "rule (f) is judged by eye",
        ),
        Entry(
            "synoptic_rules",
            "ours",
            "rules (b) and (c) are left out",
            "they need a forecaster's reading of the weather map",
        ),
        Entry(
            "skill",
            "printed",
            "Heidke's score, with the outer classes joined to their neighbours",
            "Appendix III",
        ),
    )
