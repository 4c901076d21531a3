"""A run folder's charts as files, painted on a second core where that saves time."""

import os
import pickle
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

from emulator.charts.scene import Chart
from emulator.core.workers import usable_cores
from emulator.runs.target import Saving

_WORTH_A_PROCESS = 6  # charts


@contextmanager
def painting(charts: Sequence[tuple[Chart, Path]], saving: Saving) -> Iterator[None]:
    """Paint each chart into its folder while the caller's block runs, and finish when it ends."""
    if not saving.kinds or not charts:
        yield
        return
    painter_arguments = saving.kinds, saving.dpi
    # The block's first import of xarray takes as long as the painter's import of matplotlib.
    is_worth_a_process = len(charts) >= _WORTH_A_PROCESS or "xarray" not in sys.modules
    if is_worth_a_process and usable_cores() > 1 and (process := _start_painter()):
        with process, ThreadPoolExecutor(1) as feeder:
            try:
                assert process.stdin
                pickler = pickle.Pickler(process.stdin)  # one for all, so that a map is sent once
                with suppress(RuntimeError):  # no thread can be started
                    feeder.submit(pickler.dump, painter_arguments)
                    for chart, folder in charts:
                        feeder.submit(pickler.dump, (chart.sheet, folder))
                    feeder.submit(pickler.dump, None)
                    feeder.submit(process.stdin.close)
                yield
                feeder.shutdown()
                process.stdin.close()
                if process.wait() == 0:
                    return
            finally:
                process.kill()
    else:
        yield
    # If the second process failed, painting here raises its error.
    from emulator.charts.painter import Painter

    painter = Painter(*painter_arguments)
    for chart, folder in charts:
        painter.paint(chart.sheet, folder)


def _start_painter() -> "subprocess.Popen[bytes] | None":
    words = [sys.executable, "-P", "-m", "emulator.charts.painter"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OMP_NUM_THREADS": "1"}
    try:
        return subprocess.Popen(
            words, bufsize=0, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment
        )
    except OSError:
        return None
