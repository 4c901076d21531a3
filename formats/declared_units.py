"""Units that a table declares for its columns, in a row under its header or a line above it.

# units: speed = m/s; prcp = cm
"""

import re
from collections.abc import Mapping
from typing import Any

from formats.errors import InputError

UNITS_LINE = re.compile(r'^"?#\s*units\s*:(.*=.*)', re.I | re.M)


def units_in(preamble: str) -> dict[str, str]:
    """Return the unit of each column that the lines above a header name."""
    pairs = (
        pair.partition("=")
        for line in UNITS_LINE.findall(preamble)
        for pair in re.split("[;,]", line)
    )
    return {name.strip(): unit.strip(' \t"') for name, _, unit in pairs if unit.strip(' \t"')}


def as_frame(dataset: Any) -> Any:
    """Return an xarray Dataset as a DataFrame that keeps its variables' units."""
    declared = {}
    dataset = dataset.copy()
    for name, variable in dataset.variables.items():
        declared[name] = getattr(variable.data, "units", None) or variable.attrs.get("units")
        if hasattr(variable.data, "magnitude"):  # MetPy moves the units into the values
            variable.data = variable.data.magnitude
    frame = (dataset if dataset.sizes else dataset.expand_dims("row")).to_dataframe()
    if isinstance(of_the_whole := dataset.attrs.get("units"), Mapping):
        declared = {**of_the_whole, **{name: unit for name, unit in declared.items() if unit}}
    frame.attrs["units"] = declared
    return frame


def units_line(frame: Any, label: str) -> str:
    """Return the line that declares a DataFrame's units, or "". MetPy and siphon set `.units`."""
    declared: dict[Any, Any] = {}
    for given in (frame.attrs.get("units"), frame.__dict__.get("units")):
        if isinstance(given, Mapping):
            declared |= given
        elif given is not None:
            raise InputError(f"{label}: its units must be given by column, as {{'speed': 'm/s'}}")
    pairs = [
        f"{name} = {unit}" for name, unit in declared.items() if unit is not None and str(unit)
    ]
    return f"# units: {' '.join('; '.join(pairs).split())}\n" if pairs else ""
