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
        "the anomaly, in °F, at which the near normal class ends",
        "the Introduction uses whole degrees: 3 is near normal, and 4 is not",
        (0.1, 30),
    )
    far_edge_f: float = constant(
        9.5,
        "inferred",
        "the anomaly, in °F, at which the two outer classes start",
        "the Introduction uses whole degrees: 9 is above normal, and 10 is well above",
        (0.2, 60),
    )
    harmonics: int = constant(
        3,
        "ours",
        "the number of annual harmonics fitted to each station's normal",
        "the thesis does not give its normals",
        (0, 12),
    )
    fewest_days: int = constant(
        5,
        "ours",
        "the fewest days of data from which a week's mean is taken",
        "the thesis does not say",
        (1, 7),
    )
    neighbours: int = constant(
        4,
        "ours",
        "a borderline station changes class if most of this many nearest stations are in the "
        "adjoining class; 0 turns the rule off",
        "rule (e) speaks of surrounding areas",
        (0, 12),
    )
    smallest_area: int = constant(
        2,
        "ours",
        "the fewest neighbouring stations of one class that count as an area",
        "rule (f) discards areas that are too small",
        (1, 100),
    )
    area_neighbours: int = constant(
        4,
        "ours",
        "two stations are neighbours if either is among the other's N nearest; this is N",
        "Ho drew rule (f)'s areas on a map",
        (1, 100),
    )
    negative_weight: float = constant(
        1.0,
        "ours",
        "the weight of a negative deviate, where a positive one has 1",
        "rule (g) gives no number",
        (0, 10),
    )
    west_lon: float = constant(
        -100.0,
        "ours",
        "stations west of this longitude get west_weight",
        "rule (h) draws no line",
        (-180, 180),
    )
    west_weight: float = constant(
        2.0, "ours", "the weight of a western station", "rule (h) gives no number", (0, 10)
    )
    near_normal_weight: float = constant(
        0.5, "ours", "weight of a station that was near normal", "rule (i) gives no number", (0, 10)
    )

    rules = (
        Entry(
            "deviates",
            "printed",
            "a deviate is the count of matches minus the count expected by chance, divided by the "
            "standard deviation",
            "equations 1 to 3",
        ),
        Entry(
            "weeks",
            "inferred",
            "a week is the seven days to a Monday; it is in winter if the next day, the Weather "
            "Bureau's bulletin day, falls from 1 December to 2 March",
            "this gives Ho's 159 weeks, and fits Appendix II best",
        ),
        Entry(
            "daily_mean",
            "ours",
            "a day's mean is half way between its maximum and its minimum",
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
            "they would otherwise contain the outcome",
        ),
        Entry(
            "western_half",
            "ours",
            "if west_lon is not set and all stations lie on one side of it, the western half of "
            "the stations get west_weight",
            "rule (h) speaks of the western part of the chart",
        ),
        Entry(
            "evidence",
            "ours",
            "the class with the largest weighted sum of deviates is forecast; a tie goes to the "
            "one nearer normal",
            "Ho applied rule (f) by eye",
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
