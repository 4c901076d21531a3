"""A summary's tables as DataFrames."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from formats.errors import InputError

_TIMES = ("date", "time", "valid", "week")


def _all_are(values: Any, kind: type) -> bool:
    return bool(values) and all(isinstance(value, kind) for value in values)


def _is_table(value: Any) -> bool:
    return (isinstance(value, dict) and bool(value)) or (
        isinstance(value, list) and _all_are(value, dict)
    )


def frame_of(summary: Mapping[str, Any], name: str | None) -> Any:
    tables = {key: value for key, value in summary.items() if _is_table(value)}
    name = next(iter(tables), None) if name is None else name
    if name not in tables:
        raise InputError(f"no table is called {name!r}; there are: {', '.join(tables) or 'none'}")
    table = tables[name]
    if isinstance(table, list):
        frame = pd.json_normalize(table)
    elif _all_are(table.values(), dict):
        frame = pd.json_normalize(list(table.values())).set_axis(list(table))
    elif _all_are(table.values(), list):
        frame = pd.DataFrame.from_dict(table, orient="index")
    else:
        frame = pd.json_normalize(table).set_axis([name])
    for column in frame.columns.intersection(_TIMES):
        times = pd.to_datetime(frame[column], format="ISO8601", errors="coerce")
        if times.notna().all():
            frame[column] = times
    return frame
