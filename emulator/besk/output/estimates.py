"""The working of one pass, as arrays."""

import numpy as np

from emulator.besk.method.parts import Batch, Pass
from emulator.core.fields import Dataset
from formats.arrays import Floats


def estimates_dataset(done: Pass) -> Dataset:
    import xarray

    columns = done.height_m.shape[1]
    parts = [_arrays(batch, columns) for batch in done.batches]
    names = parts[0] if parts else ()
    return xarray.Dataset(
        {name: ("estimate", np.concatenate([part[name] for part in parts])) for name in names}
    )


def _arrays(batch: Batch, columns: int) -> dict[str, np.ndarray]:
    found = batch.estimates

    def with_wind(height_m: Floats) -> Floats:
        return np.where(found.uses_wind, height_m, np.nan)

    return {
        "station": batch.stations.station[found.station],
        "i": found.point % columns,
        "j": found.point // columns,
        "r2": found.r2,
        "uses_wind": found.uses_wind,
        "density": found.density,
        "z_1": found.z1,
        "z_2": with_wind(found.z2),
        "z_3": with_wind(found.z3),
        "mu_1": found.mu1,
        "mu_2": found.mu2,
        "mu_h": found.muh,
        "height_m": batch.height_m,
        "weight": batch.weight,
    }
