"""Strategies for the programs' input."""

import numpy as np
import pandas as pd
from hypothesis import strategies as st

from emulator.core.polar import BESK_GRIDS as GRIDS


@st.composite
def sounding_tables(draw):
    """A table of reports on one of BESK's grids, that grid's name, and the hard cases in it."""
    area = draw(st.sampled_from(list(GRIDS)))
    random = np.random.RandomState(draw(st.integers(0, 2**32 - 1)))
    count = draw(st.sampled_from([1, 6, 11, 34]))
    x, y = random.uniform(0.05, 39.95, count), random.uniform(0.05, 30.95, count)
    kinds = draw(
        st.sets(st.sampled_from(["corner", "edge", "crowd", "calm", "no wind"]), min_size=2)
    )
    if "crowd" in kinds:
        x, y = 8 + x / 20, 12 + y / 20
    if "edge" in kinds:
        x[1::3], y[2::3] = random.choice([0.02, 39.98]), random.choice([0.02, 30.98])
    if "corner" in kinds:
        x[0], y[0] = random.choice([0.02, 39.98]), random.choice([0.02, 30.98])
    speed_kt = random.uniform(0, 120, count).round()
    if "calm" in kinds:
        speed_kt[::2] = 0
    if "no wind" in kinds:
        speed_kt[::3] = np.nan
    lat, lon = GRIDS[area].to_lat_lon(x, y)
    columns = {
        "station": [f"S{number}" for number in range(count)],
        "time": "2008-12-08T12",
        "lat": lat,
        "lon": lon,
        "height_m": (5950 - 9 * lat + random.uniform(-150, 150, count)).round(),
        "wind_dir_deg": np.where(np.isnan(speed_kt), np.nan, random.randint(1, 361, count)),
        "wind_speed_kt": speed_kt,
    }
    return pd.DataFrame(columns), area, kinds
