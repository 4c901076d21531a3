"""Prints the table of docs/performance.md: python benchmarks/run.py [NAME ...]

It takes a few minutes, and 4 GB of temporary disk.
"""

import sys
import tempfile
from pathlib import Path

import analogs
import analyses
import hindcasts
import large_files
import operations
from timing import test_data

BENCHMARKS = (
    analogs.packing,  # first, since the others use its bank
    analogs.fnwc_run,
    analogs.fnwc_verify,
    analogs.embedded,
    analogs.dool_verify,
    hindcasts.hindcasts_and_score,
    hindcasts.hindcasts_at_ten_times,
    operations.fnwc_operate,
    analyses.besk_analysis,
    analyses.besk_machine,
    analyses.sam_run,
    large_files.sam_on_a_large_table,
    large_files.besk_on_long_records,
    large_files.airways_decoding,
    analyses.start,
    analogs.fnwc_at_ten_times,
    analyses.besk_at_ten_times,
)

if __name__ == "__main__":
    data = test_data()
    names = sys.argv[1:] or [benchmark.__name__ for benchmark in BENCHMARKS]
    if any(name.startswith("fnwc") for name in names):
        names.append("packing")
    print("| Work | Beside | Measured |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory(prefix="oldcast-") as scratch:
        for benchmark in BENCHMARKS:
            if benchmark.__name__ in names:
                benchmark(data, Path(scratch))
