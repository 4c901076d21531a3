"""What we had to derive or choose in order to emulate BESK, for `explain`."""

from emulator.core.constants import Entry

MACHINE_RULES = (
    Entry("machine_speed", "printed", "56 µs to add, and 364 µs to multiply", "§4"),
    Entry(
        "machine_orders",
        "inferred",
        "the orders, in words of 40 bits at the half-word addresses 000 to 3FF; loops and returns "
        "alter addresses, and a tape loads itself through the permanent order at 007",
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
        "56 µs for other short orders and jumps, 364 to divide or mask, 350 to fetch MR, and 84 "
        "and 7 a place to shift; 30 ms for a drum channel; 400 rows a second read, 145 punched, "
        "and 12 characters typed",
        "SMIL's pulse counts, DASK, and Einarsson (2005); a channel may have taken 20 to 40 ms",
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
        "addresses wrap beyond 3FF; right shifts and division clear spill; an unlisted order, a "
        "division that overflows and a channel that does not exist each halt; the end of a tape "
        "waits for the operator; a stop follows its order; the permanent words can be written "
        "over; a check print takes no time",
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
        "the order code, its scaling and its tapes, on which places and directions are the grid's",
        "the original is lost; §3 says what each part did",
    ),
)
