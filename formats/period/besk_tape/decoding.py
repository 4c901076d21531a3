"""BESK's tapes in plain words, and back again. Tapes that are joined end to end are numbered."""

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from formats.files import File
from formats.lineage import Lineage, time_or_none
from formats.period.besk_tape.reading import read_tapes
from formats.period.besk_tape.records import (
    VERSION,
    WORDS,
    Correction,
    Label,
    Report,
    Tape,
    field_names,
    punch,
    report_rows,
)
from formats.period.besk_words import AREAS, COLUMNS, DROP_CAUSES, KINDS, ROWS
from formats.period.rows import Context, RecordRows, by_number, each_record, whole_record
from formats.period.wind import wind_fields, wind_of
from formats.units import KNOT_MS

_CAUSES = [cause.replace(" ", "_") for cause in DROP_CAUSES]


def _wind(wind: tuple[float, float] | None) -> dict[str, float | None]:
    """Return the wind in m/s, to the fewest places that give the tape's knots back exactly."""
    fields = wind_fields(wind)
    for places in (3, 2, 1):
        if wind and round((speed_ms := round(wind[1] * KNOT_MS, places)) / KNOT_MS, 2) == wind[1]:
            fields["wind_speed_ms"] = speed_ms
    return fields


def _earlier_column(time: dt.datetime) -> str:
    return f"at_{time.isoformat(timespec='minutes')}_height_m"


def _records(tape: Tape, context: Context) -> list[dict[str, Any]]:
    if tape.fields:
        lat, lon = (angles.round(2) for angles in context.grid_lat_lon(tape.label.area))
        columns = {"lat": lat, "lon": lon, **tape.fields}
        columns |= {_earlier_column(time): chart for time, chart in tape.earlier_m.items()}
        return [
            {"point": f"{i},{j}"} | {name: float(values[j, i]) for name, values in columns.items()}
            for j, i in np.ndindex(lat.shape)
        ]
    return [_item_record(item) for item in tape.items]


def _item_record(item: Report | Correction) -> dict[str, Any]:
    if isinstance(item, Report):
        own = {"lat": item.lat, "lon": item.lon}
    else:
        own = {"removed": item.removes} | ({"drops_wind": True} if item.drops_wind else {})
    return {"station": item.station, **own, "height_m": item.height_m, **_wind(item.wind)}


def _about(tape: Tape) -> dict[str, Any]:
    label = tape.label
    return {
        "kind": label.kind,
        "area": label.area,
        "time": label.time.isoformat(timespec="minutes"),
        "simulated": label.simulated,
        "stand_in_normal": label.stand_in,
        "version": tape.version,
        "dropped": dict(zip(_CAUSES, label.dropped, strict=True)),
        "earlier_times": [time.isoformat(timespec="minutes") for time in tape.earlier_m],
        "steps": tape.lineage.steps,
        "cautions": tape.lineage.cautions,
        "latest_observation": tape.lineage.latest_observation,
    }


def decode(file: File, context: Context) -> RecordRows:
    first, *following = (tape for tape, _ in read_tapes(whole_record(file), str(file)))
    about, records = _about(first), _records(first, context)
    if following:
        about["following_tapes"] = list(map(_about, following))
        records = [
            record | {"tape": number}
            for number, tape in enumerate([first, *following], 1)
            for record in _records(tape, context)
        ]
    return RecordRows("besk_tape", "One of BESK's tapes, for the 500 mb surface", about, records)


def _item(kind: str, record: Mapping[str, Any], version: int) -> Report | Correction:
    station = record["station"]
    if not isinstance(station, str):
        raise ValueError(f"a station is text in quotes, not {station!r}")
    if kind == "corrections":
        if record.get("removed"):
            return Correction(station)
        drops_wind = record.get("drops_wind", False)
        correction = Correction(station, record.get("height_m"), wind_of(record), drops_wind)
        if correction.removes:  # on the tape, a correction with no values is a removal
            raise ValueError('a correction needs a height, a wind, or "removed": true')
        return correction
    report = Report(station, record["lat"], record["lon"], record["height_m"], wind_of(record))
    report_rows(report, version)  # so that a value which does not fit names its record
    return report


def _tape(about: Mapping[str, Any], records: Sequence[Mapping[str, Any]]) -> Tape:
    kind, version = about["kind"], about.get("version", VERSION)
    if kind not in KINDS or about["area"] not in AREAS or version not in WORDS:
        raise ValueError(
            f"there is no {kind!r} tape of version {version!r} for the area {about['area']!r}"
        )
    if (time := dt.datetime.fromisoformat(about["time"])).utcoffset():
        raise ValueError(f"{about['time']!r} is not in UTC")
    label = Label(
        kind,
        about["area"],
        time,
        len(records),
        about.get("simulated", False),
        about.get("stand_in_normal", False),
        tuple(about.get("dropped", {}).get(cause, 0) for cause in _CAUSES),
    )
    observed = time_or_none(about.get("latest_observation"))
    lineage = Lineage(tuple(about.get("steps", ())), tuple(about.get("cautions", ())), observed)
    if not (names := field_names(kind)):
        items: Any = each_record(records, lambda record: _item(kind, record, version))
        return Tape(label, version, items, lineage=lineage)
    by_point = {record["point"]: record for record in records}
    if len(records) != ROWS * COLUMNS:
        raise ValueError(f"it has {len(records)} points, where the grid has {ROWS * COLUMNS}")

    def field(name: str) -> Any:
        return np.array(
            [[by_point[f"{i},{j}"][name] for i in range(COLUMNS)] for j in range(ROWS)], float
        )

    earlier = {
        time: field(_earlier_column(time))
        for time in map(dt.datetime.fromisoformat, about.get("earlier_times", ()))
    }
    return Tape(label, version, (), {name: field(name) for name in names}, earlier, lineage)


def encode(found: Mapping[str, Any], _context: Context) -> bytes:
    records = by_number(found["records"], "tape")
    return b"".join(
        punch(_tape(about, records[number]))
        for number, about in enumerate([found, *found.get("following_tapes", ())], 1)
    )
