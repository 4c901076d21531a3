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
        2.5, "printed", "seconds of machine time for a station with a wind", "§4", (0, 100)
    )
    height_station_s: float = constant(
        2.0, "printed", "seconds of machine time for a station without a wind", "§4", (0, 100)
    )
    planted_error_m: float = constant(
        270.0, "printed", "error added in the Helsingfors experiment", "§4", (-1000, 1000)
    )
    report_window_hours: float = constant(
        2.0,
        "ours",
        "a report is used if its time is within this many hours of the analysis",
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
        "the forecast's share of preliminary_weight in the grid's interior",
        "our copy lacks Figure 1; the text says that the share is high where reports are dense",
        (0, 1),
    )
    edge_share: float = constant(
        0.5,
        "ours",
        "the forecast's share at the grid's edge and at 20N; it rises to forecast_share over 4 "
        "meshes, and by 35N",
        "the text says that the share is low in the south",
        (0, 1),
    )
    height_scale_m: int = constant(
        4096,
        "ours",
        "the largest departure from 5,500 m that a machine word can hold",
        "the scaling is not printed",
        (1, 2**20),
    )
    weight_scale: int = constant(
        32,
        "ours",
        "the largest sum of weights that a machine word can hold",
        "the scaling is not printed",
        (1, 2**12),
    )
    step_minutes: int = constant(
        30,
        "ours",
        "the barotropic model's leapfrog step; it must divide 12 hours",
        "the paper only mentions the model",
        (1, 60),
    )
    geostrophic_lat: float = constant(
        45.0,
        "ours",
        "latitude whose Coriolis parameter turns the model's heights into winds",
        "the paper only mentions the model",
        (20, 90),
    )
    helmholtz_km: float = constant(
        0.0,
        "ours",
        "the radius of a Helmholtz term in the model; 0 leaves the term out, and 1500 damps the "
        "forecast changes",
        "the term came into use after the paper",
        (0, 100_000),
    )
    verified_margin: int = constant(
        5,
        "ours",
        "rows at the edge left out of a forecast's scores",
        "our copy lacks Figure 5, which outlines the scored area",
        (0, 14),
    )
    dense_stations: int = constant(
        8,
        "ours",
        "a point is in Table I's small region if this many stations lie within wind_radius",
        "our copy lacks Figure 5, which outlines the region; the text says that stations are "
        "dense there",
        (1, 1000),
    )
    statistics_radius: float = constant(
        5.0,
        "ours",
        "a point's error statistics come from the stations within this many meshes",
        "equations 2 and 3 do not say how the errors were mapped",
        (1, 50),
    )
    drum_ms: float = constant(
        30.0,
        "inferred",
        "milliseconds that the emulated machine takes to read or write a channel of the drum",
        "a turn takes 20 ms, and the mean wait is half a turn; the true time may have been 20 to "
        "40",
        (1, 1000),
    )
    typewriter_cps: float = constant(
        12.0,
        "inferred",
        "characters that the typewriter types in a second",
        _DEVICES_SOURCE,
        (1, 1000),
    )
    reader_rows_s: float = constant(
        400.0,
        "inferred",
        "rows of tape that the reader reads in a second",
        _DEVICES_SOURCE,
        (1, 10_000),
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
            "the weights mu1, mu2 = mu3 and muh fall with distance, and each is divided by the "
            "density of stations around the report",
            "equations 8, 9, 12 and 14",
        ),
        Entry(
            "running_update",
            "printed",
            "each station in turn alters the points that it reaches",
            "equation 15, where a plus sign is missing from the new sum of weights",
        ),
        Entry("mesh", "printed", "32 by 41 points, 300 km apart at 50N", "§4"),
        Entry(
            "areas",
            "ours",
            "the grids are polar stereographic; atlantic has 20W pointing down and the pole at "
            "point 20,25; north-america has 95W down and the pole at 20,31",
            "our copy lacks Figure 5, the map",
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
            "a row has four holes for a hexadecimal digit, and its fifth hole is always punched",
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
            "the weights of the forecast and the normal vary inversely with their rms errors; a "
            "long enough cycle measures those errors; we scale the weights so that their mean sum "
            "stays the same",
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
            "the paper only mentions the model",
        ),
        Entry("machine_speed", "printed", "56 µs to add, and 364 µs to multiply", "§4"),
        Entry(
            "machine_orders",
            "inferred",
            "the order code: words of 40 bits, at the half-word addresses 000 to 3FF; loops and "
            "returns work by altering addresses; a tape loads itself through the permanent order "
            "at 007",
            "examples in Dahlquist's manual of 1958, the emulator tonyrog/besk, and the computer "
            "SMIL, which copied BESK's arithmetic unit; the real loader is unknown",
        ),
        Entry(
            "machine_division",
            "inferred",
            "a quotient's last bit is always 1, and its bits are left in reverse order in the "
            "register MR",
            "the computer SMIL used this non-restoring division",
        ),
        Entry(
            "machine_times",
            "inferred",
            "other short orders and jumps take 56 µs, dividing or masking 364, and fetching MR "
            "350; a shift takes 84 µs, plus 7 for each place; the punch makes 145 rows a second",
            "the pulse counts of the computer SMIL, the computer DASK, and Einarsson (2005)",
        ),
        Entry(
            "machine_stops",
            "inferred",
            "the operator gives a decision by setting the register AR or KR during a stop",
            "no known order tests a switch",
        ),
        Entry(
            "machine_gaps",
            "ours",
            "addresses wrap beyond 3FF; right shifts and division clear the overflow flag, called "
            "spill; the machine halts on an unlisted order, a division that overflows, or a "
            "channel that does not exist; at the end of a tape it waits for the operator; an "
            "order is obeyed before its stop; the permanent words can be written over; a check "
            "print takes no time",
            "we found no order list from 1955",
        ),
        Entry(
            "machine_output",
            "ours",
            "a switch on the console chooses the typewriter or the punch; the order that types a "
            "sign gives the sign's number as its address; the signs are those of the computer "
            "SMIL",
            "BESK's own signs were not found",
        ),
        Entry(
            "machine_program",
            "ours",
            "the analysis program, its scaling and its tapes; the tapes give positions and wind "
            "directions relative to the grid",
            "the original is lost; §3 says what each part did",
        ),
    )
