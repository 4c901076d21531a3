"""A summary's tables as DataFrames."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from formats.errors import InputError

_TIMES = ("date", "time", "valid", "week", "first", "last")


def _all_are(values: Any, kind: type) -> bool:
    return bool(values) and all(isinstance(value, kind) for value in values)


def _is_table(value: Any) -> bool:
    return isinstance(value, list | dict)


def table_called(name: str, summary: Mapping[str, Any], others: tuple[str, ...] = ()) -> Any:
    """Return that table of a summary. It may be empty. A refusal names the `others` too."""
    if _is_table(summary.get(name)):
        return summary[name]
    held = [key for key, value in summary.items() if _is_table(value) and value]
    names = ", ".join([*held, *others])
    raise InputError(f"no table is called {name!r}; there are: {names or 'none'}")


def frame_of(table: Any, name: str) -> Any:
    """Return a list of rows, or rows by their labels, or one row which `name` labels."""
    if not table:
        frame = pd.DataFrame()
    elif isinstance(table, list):
        frame = pd.json_normalize(table) if _all_are(table, dict) else pd.DataFrame({name: table})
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
