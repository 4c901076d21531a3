"""Prints the rows for docs/performance.md: python benchmarks/run.py [--tiny] [NAME ...]

It takes ten to fifteen minutes, and 4 GB of temporary disk. With --tiny it measures nothing, and
only shows that each benchmark runs.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

import analogs
import analyses
import downloads
import first_runs
import hindcasts
import large_files
import machine_forecasts
import operations
import stages
from timing import TINY, seconds, sized, test_data

BENCHMARKS = (
    analogs.packing,  # first, since the others use its bank
    analogs.fnwc_run,
    analogs.fnwc_verify,
    first_runs.day,
    first_runs.embedded,
    analogs.dool_verify,
    hindcasts.hindcasts_and_score,
    hindcasts.hindcasts_at_ten_times,
    operations.fnwc_operate,
    operations.besk_operate,
    analyses.besk_analysis,
    analyses.besk_three_stations,
    analyses.besk_hindcast,
    stages.replaced_stages,
    analyses.besk_machine,
    analyses.besk_orders_a_second,
    machine_forecasts.machine_forecast,
    analyses.sam_run,
    large_files.sam_on_a_large_table,
    large_files.sam_on_a_dataframe,
    large_files.besk_on_long_records,
    large_files.airways_decoding,
    downloads.fetch_igra,
    analyses.start,
    analogs.fnwc_at_ten_times,
    analyses.besk_at_ten_times,
    *sized((), (machine_forecasts.differences,)),  # in full, it prints a table of its own
)


def with_three_years(data, folder):
    """Return a folder of links to the test data, with only the last of the simulated years."""
    years = sorted(data.glob("simulated/years/*.nc"))[-3:]
    (folder / "simulated" / "years").mkdir(parents=True)
    for path in [*years, *(entry for entry in data.iterdir() if entry.name != "simulated")]:
        (folder / path.relative_to(data)).symlink_to(path)
    return folder


def run(names, scratch):
    known = [benchmark.__name__ for benchmark in BENCHMARKS]
    if not set(names) <= set(known):
        sys.exit(f"the benchmarks are {', '.join(known)}")
    if {"fnwc_run", "fnwc_verify", "fnwc_at_ten_times"} & set(names):
        names = [*names, "packing"]
    chosen = [benchmark for benchmark in BENCHMARKS if benchmark.__name__ in (names or known)]
    if TINY:
        data = with_three_years(test_data(), scratch / "data")
        for benchmark in chosen:
            print(f"{benchmark.__name__}: {seconds(partial(benchmark, data, scratch)):.1f} s")
    else:
        data = test_data()
        print("| Work | Beside | Measured |\n| --- | --- | --- |")
        for benchmark in chosen:
            benchmark(data, scratch)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="oldcast-") as scratch:
        run([name for name in sys.argv[1:] if name != "--tiny"], Path(scratch))
