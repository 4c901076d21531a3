"""The constants and rules of Bergthórsson and Döös (1955)."""

from attrs import frozen

from emulator.core.constants import ConstantTable, Entry, constant
from emulator.core.polar import BESK_GRIDS

USUAL_HOUR = 12
CYCLE_HOURS = 12
PAPER_MINUTES = 22  # for a whole analysis (§4)
LONGEST_FORECAST_HOURS = 72
STATISTICS_AFTER = 20  # forecasts; equation 2 asks for a great number
_MACHINE_SOURCE = "the order code of the BESK emulator tonyrog/besk, on GitHub"
_DEVICES_SOURCE = "not in the paper, but in later accounts of BESK"
GRIDS = BESK_GRIDS


def forecast_leads(hours: int) -> list[int]:
    """Return the hours for which a forecast gives a chart: every twelfth, and the last."""
    return [*range(CYCLE_HOURS, hours, CYCLE_HOURS), hours]


@frozen
class Constants(ConstantTable):
    wind_radius: float = constant(
        3.0, "printed", "reach of a wind, in meshes", "900 km, §2", (0, 4.9)
    )
    height_radius: float = constant(
        5.0, "printed", "reach of a height, in meshes", "1,500 km, §2", (0, 5.5)
    )
    density_radius: float = constant(
        1.25, "printed", "circle in which stations are counted, in meshes", "375 km, §2", (0, 10)
    )
    batch: int = constant(
        5, "printed", "stations read from the tape at a time", "§3, part V", (1, 100_000)
    )
    vi_height_m: float = constant(
        100.0, "printed", "tolerance against the preliminary height", "§3, part VI", (0, 5000)
    )
    vi_wind_kt: float = constant(
        30.0, "printed", "tolerance against the preliminary wind", "§3, part VI", (0, 1000)
    )
    vii_height_m: float = constant(
        50.0, "printed", "tolerance against the analysed height", "§3, part VII", (0, 5000)
    )
    vii_wind_kt: float = constant(
        25.0, "printed", "tolerance against the analysed wind", "§3, part VII", (0, 1000)
    )
    wind_station_s: float = constant(
        2.5, "printed", "machine time for a station with a wind", "§4", (0, 100)
    )
    height_station_s: float = constant(
        2.0, "printed", "machine time for a station without", "§4", (0, 100)
    )
    planted_error_m: float = constant(
        270.0, "printed", "error added in the Helsingfors experiment", "§4", (-1000, 1000)
    )
    report_window_hours: float = constant(
        2.0,
        "ours",
        "hours before or after an analysis's time within which a report belongs to it",
        "the paper does not say",
        (0, 5),
    )
    preliminary_weight: float = constant(
        0.3,
        "ours",
        "sum of the forecast's and the normal's weights",
        "the statistics behind equations 2 and 3 are not printed",
        (0.01, 9),
    )
    forecast_share: float = constant(
        0.95,
        "ours",
        "the forecast's part of that sum in the interior",
        "Figure 1 is lost; the text has it high where reports are dense",
        (0, 1),
    )
    edge_share: float = constant(
        0.5,
        "ours",
        "its part at the grid's edge and at 20N",
        "the text has it low in the south; it rises over 4 meshes, and to 35N",
        (0, 1),
    )
    height_scale_m: int = constant(
        4096,
        "ours",
        "departure from 5,500 m that fills a word",
        "the scaling is not printed",
        (1, 2**20),
    )
    weight_scale: int = constant(
        32, "ours", "sum of weights that fills a word", "the scaling is not printed", (1, 2**12)
    )
    step_minutes: int = constant(
        30,
        "ours",
        "the barotropic model's leapfrog step; it must divide 12 hours",
        "the model is only mentioned",
        (1, 60),
    )
    geostrophic_lat: float = constant(
        45.0,
        "ours",
        "latitude whose Coriolis parameter turns the model's heights into winds",
        "the model is only mentioned",
        (20, 90),
    )
    helmholtz_km: float = constant(
        0.0,
        "ours",
        "radius of a Helmholtz term; 0 for none, and 1500 damps the forecast changes",
        "later practice",
        (0, 100_000),
    )
    verified_margin: int = constant(
        5,
        "ours",
        "rows at the edge left out of a forecast's scores",
        "Figure 5's dashed line is lost",
        (0, 14),
    )
    dense_stations: int = constant(
        8,
        "ours",
        "stations that must lie within a wind's reach of a point of Table I's small region",
        "Figure 5's dotted line is lost; the text has the stations dense there",
        (1, 1000),
    )
    statistics_radius: float = constant(
        5.0,
        "ours",
        "reach, in meshes, of the stations whose errors give a point its sigmas",
        "equations 2 and 3 do not say how the errors were mapped",
        (1, 50),
    )
    drum_ms: float = constant(
        30.0,
        "inferred",
        "the emulated machine's time for a channel of the drum",
        "one turn of 20 ms, and on average half a turn's wait; it may have been 20 to 40",
        (1, 1000),
    )
    typewriter_cps: float = constant(
        12.0, "inferred", "characters that it types in a second", _DEVICES_SOURCE, (1, 1000)
    )
    reader_rows_s: float = constant(
        400.0, "inferred", "rows of tape that it reads in a second", _DEVICES_SOURCE, (1, 10_000)
    )

    def tolerances(self, part: str) -> tuple[float, float]:
        """Return the tolerances of part "VI" or "VII": of height in metres, of wind in knots."""
        return {
            "VI": (self.vi_height_m, self.vi_wind_kt),
            "VII": (self.vii_height_m, self.vii_wind_kt),
        }[part]

    rules = (
        Entry(
            "weights",
            "printed",
            "mu1, mu2 = mu3 and muh by distance, each divided by the station's density",
            "equations 8, 9, 12 and 14",
        ),
        Entry(
            "running_update",
            "printed",
            "each station in turn alters the points that it reaches",
            "equation 15, whose new sum of weights has lost its plus sign",
        ),
        Entry("mesh", "printed", "32 by 41 points, 300 km apart at 50N", "§4"),
        Entry(
            "areas",
            "ours",
            "polar stereographic; atlantic has 20W down and the pole at 20,25, north-america 95W "
            "and 20,31",
            "Figure 5 is lost",
        ),
        Entry(
            "wind_tolerance",
            "inferred",
            "a wind is flagged when either of its components along the grid differs by more than "
            "the tolerance",
            "part VI compares the two components",
        ),
        Entry(
            "arithmetic",
            "inferred",
            "equation 15 in 40-bit two's-complement fractions, products rounded and quotients "
            "cut toward zero",
            f"not in the paper, but in {_MACHINE_SOURCE}; weights and estimates are prepared in "
            "floating point",
        ),
        Entry(
            "tape",
            "inferred",
            "four holes for a hexadecimal digit, and the fifth punched",
            f"not in the paper, but in {_MACHINE_SOURCE}; the fields within a word are ours",
        ),
        Entry(
            "edge_stations",
            "ours",
            "a station just off the grid is left out, though its circle would reach some points",
            "equation 4 needs the preliminary height at the station",
        ),
        Entry(
            "error_statistics",
            "printed",
            "the forecast and the normal weigh inversely as their rms errors; a cycle supplies "
            "those once it is long enough, and their constant, which keeps the mean sum of "
            "weights, is ours",
            "equations 2 and 3",
        ),
        Entry(
            "corrections",
            "ours",
            "after a correction the analysis starts again from part V, with the densities that "
            "part II stored",
            "parts VI and VII offer to disregard or correct a report, and say no more",
        ),
        Entry(
            "late_reports",
            "ours",
            "a late report's density counts itself and the stations of part II within the "
            "radius; it changes no other density",
            "§2 allows for reports that arrive during the computations, but gives them no density",
        ),
        Entry(
            "barotropic_model",
            "ours",
            "the non-divergent vorticity equation with Arakawa's Jacobian; edge heights are "
            "held, and air that flows in has no relative vorticity",
            "the model is only mentioned",
        ),
        Entry("machine_speed", "printed", "56 µs to add, and 364 µs to multiply", "§4"),
        Entry(
            "machine_orders",
            "inferred",
            "the orders, in words of 40 bits at the half-word addresses 000 to 3FF; loops and "
            "returns alter addresses, and a tape loads itself through the permanent order at 007",
            "examples from Dahlquist's manual of 1958, the emulator tonyrog/besk, and SMIL, which "
            "copied BESK's arithmetic unit; the real loader is unknown",
        ),
        Entry(
            "machine_division",
            "inferred",
            "a quotient is odd in its last bit, and is left reversed in MR",
            "SMIL's division, which does not restore",
        ),
        Entry(
            "machine_times",
            "inferred",
            "56 µs for other short orders and jumps, 364 to divide or mask, 350 to fetch MR, and "
            "84 and 7 a place to shift; 145 rows a second punched",
            "SMIL's pulse counts, DASK, and Einarsson (2005)",
        ),
        Entry(
            "machine_stops",
            "inferred",
            "the operator decides by setting AR or KR during a stop",
            "no known order tests a switch",
        ),
        Entry(
            "machine_gaps",
            "ours",
            "addresses wrap beyond 3FF; right shifts and division clear spill; an unlisted order, "
            "a division that overflows and a channel that does not exist each halt; the end of a "
            "tape waits for the operator; a stop follows its order; the permanent words can be "
            "written over; a check print takes no time",
            "no order list of 1955 was seen",
        ),
        Entry(
            "machine_output",
            "ours",
            "a switch on the console chooses typewriter or punch; a sign's number is its order's "
            "address, and the signs are SMIL's",
            "BESK's own signs were not found",
        ),
        Entry(
            "machine_program",
            "ours",
            "the order code, its scaling and its tapes, on which places and directions are the "
            "grid's",
            "the original is lost; §3 says what each part did",
        ),
    )
