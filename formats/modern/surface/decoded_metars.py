"""METARs that others have decoded into tables: the Aviation Weather Center, and MetPy."""

import numpy as np

from formats.modern.surface.reports import Surface
from formats.modern.surface.tables import read_sky, read_weather
from formats.modern.tables.declared import VARIABLE_WIND, Column, Rows, TableLayout
from formats.units import fahrenheit


def _finish_awc(rows: Rows) -> None:
    read_weather(rows, ["wx_string"])
    read_sky(rows, ["sky_cover"])
    if {"wind_from_deg", "wind_speed_kt"} <= rows.values.keys():
        from_deg = rows.values["wind_from_deg"]
        from_deg[(from_deg == 0) & (rows.values["wind_speed_kt"] > 0)] = np.nan  # north is 360


AWC = TableLayout(
    "the Aviation Weather Center's table of METARs",
    Surface,
    needs="station time raw_text temp_c|sea_level_pressure_mb",
    values={
        "temperature_f": Column("temp_c", fahrenheit),
        "dew_point_f": Column("dewpoint_c", fahrenheit),
        "wind_from_deg": Column("wind_dir_degrees", words=VARIABLE_WIND),
        "wind_speed_kt": Column("wind_speed_kt"),
        "gust_kt": Column("wind_gust_kt"),
        "slp_hpa": Column("sea_level_pressure_mb"),
        "rain_1h_in": Column("precip_in"),
        "rain_6h_in": Column("pcp6hr_in"),
    },
    aliases={"time": ("observation_time",)},
    finish=_finish_awc,
    separators=",",
)


def _finish_metpy(rows: Rows) -> None:
    read_weather(rows, ["current_wx1", "current_wx2", "current_wx3"])
    read_sky(rows, [f"{level}_cloud_type" for level in ("low", "medium", "high", "highest")])
    in_doubt = ("air_temperature", "dew_point_temperature", "wind_speed", "wind_gust")
    if bare := [name for name in in_doubt if name in rows.table and name not in rows.table.units]:
        rows.notes.append(
            f"it names no unit for {', '.join(bare)}, so MetPy's °C and knots are taken; name "
            "others above the header, as '# units: wind_speed = m/s'"
        )


METPY = TableLayout(
    "a table of surface reports, in MetPy's columns",
    Surface,
    needs="station time air_temperature|air_pressure_at_sea_level",
    values={
        "temperature_f": Column("air_temperature", fahrenheit),
        "dew_point_f": Column("dew_point_temperature", fahrenheit),
        "wind_from_deg": Column("wind_direction", words=VARIABLE_WIND),
        "wind_speed_kt": Column("wind_speed"),
        "gust_kt": Column("wind_gust"),
        "slp_hpa": Column("air_pressure_at_sea_level"),
    },
    aliases={
        "wind_direction": ("wind_from_direction",),
        "wind_gust": ("wind_speed_of_gust",),
        "air_pressure_at_sea_level": ("air_pressure_at_mean_sea_level",),
    },
    finish=_finish_metpy,
)
