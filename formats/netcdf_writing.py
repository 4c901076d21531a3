"""Every netCDF file is written inside `writing_netcdf`, so that a failure names its real cause."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from formats import limits
from formats.files import library_lock

_TRIAL_BYTES = 16 * limits.MEGABYTE  # HDF5 may fail some way beyond the end of its file


@contextmanager
def writing_netcdf(path: Path) -> Iterator[None]:
    """Hold the library while the block writes the file, and raise an OSError if that fails.

    The library calls a full disk "HDF error" or "Permission denied". So the system is asked
    directly for the room that the file would need next, and its refusal is what is raised.
    """
    try:
        with library_lock:
            yield
    except (RuntimeError, OSError) as error:
        with tempfile.TemporaryFile(dir=path.parent) as trial:
            trial.seek(path.stat().st_size if path.exists() else 0)
            trial.write(os.urandom(_TRIAL_BYTES))  # zeros take no room on a disk that compresses
            trial.flush()
            os.fsync(trial.fileno())
        if isinstance(error, OSError):
            raise
        raise OSError(None, str(error)) from error
