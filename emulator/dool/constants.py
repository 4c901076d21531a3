"""The constants and rules of van den Dool (1989)."""

from attrs import frozen

from emulator.core.constants import ConstantTable, Entry, constant

USUAL_HOUR = 0
HINDCAST_DAYS = 5
MOST_STEPS = 20
USUAL_PLACE = "38N,80W"
USUAL_RADIUS = 2.0
WINTER = (12, 1, 2)
LISTED = 12  # analogues in Table 1


@frozen
class Constants(ConstantTable):
    window_days: int = constant(
        30,
        "printed",
        "days searched either side of the date",
        "about a month, equation 1",
        (0, 182),
    )
    analogues: int = constant(
        10,
        "printed",
        "the number of best analogues that are scored one by one, and that give the spread",
        "§3c and §4b",
        (2, 200),
    )
    weighted: int = constant(
        5,
        "printed",
        "the number of best analogues that are averaged, each weighted by 1/Q",
        "§3c",
        (1, 200),
    )
    neighbour_days: int = constant(
        5,
        "ours",
        "days either side of the starting date that never supply an analogue",
        "the paper excludes neighbours in time, but does not say how many",
        (1, 365),
    )
    map_cases: int = constant(
        30,
        "ours",
        "the number of evenly spread cases on which maps and other radii are verified",
        "§3e used 15",
        (1, 100_000),
    )

    rules = (
        Entry(
            "grid",
            "printed",
            "the mesh is 4 degrees of latitude by 5 of longitude, from 18N; a step either way "
            "counts as one unit of distance",
            "§2",
        ),
        Entry(
            "quality",
            "printed",
            "Q is the rms difference of 500 mb height over the circle",
            "equation 1",
        ),
        Entry("step", "printed", "a step is 12 hours; for a daily archive, we use 24 hours", "§1"),
        Entry(
            "later_steps",
            "printed",
            "each further step searches again from the forecast map",
            "§3f",
        ),
        Entry(
            "no_future",
            "ours",
            "the chart that followed an analogue must be no later than the start, unless "
            "--research is given",
            "the paper searched later years too",
        ),
        Entry(
            "season",
            "ours",
            "the window is counted in a year of 365 days, with 29 February as the 28th",
            "not described",
        ),
        Entry(
            "climatology",
            "ours",
            "the climatology is the mean of all charts that the search may use",
            "the paper does not define it; this one uses nothing that the search may not see",
        ),
        Entry(
            "ties",
            "ours",
            "of two analogues with equal Q, the earlier ranks first; analogues with a Q of zero "
            "share all the weight",
            "not described",
        ),
        Entry(
            "edges",
            "ours",
            "a circle continues across the pole; on a map, a circle that leaves the archive is "
            "cut to fit, but the target point's circle is never cut",
            "the paper stayed far from the pole and the edges",
        ),
        Entry(
            "antilogues",
            "inferred",
            "the search uses the starting chart with its anomalies reversed, and the forecast's "
            "anomalies are reversed again",
            "§5, extension 8",
        ),
        Entry(
            "gradients",
            "ours",
            "Q is taken over differences between adjacent points, and each analogue's change is "
            "added to the starting chart",
            "§5, extension 1, proposes it",
        ),
    )
