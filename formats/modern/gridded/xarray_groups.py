"""An xarray Dataset as plain named arrays. Its fields are not loaded."""

from typing import Any

import numpy as np

from formats.modern.gridded.groups import Group, Variable

_SINCE_1970 = "minutes since 1970-01-01"
_MINUTE = np.timedelta64(1, "m")


def group_of(dataset: Any) -> Group:
    variables = {str(name): _undecoded(str(name), data) for name, data in dataset.variables.items()}
    return Group(variables, dataset.attrs)


def _undecoded(name: str, variable: Any) -> Variable:
    """Return the variable as a file would hold it, with decoded times as counts again."""
    attributes = dict(variable.attrs)
    if "grid_mapping" in variable.encoding:
        attributes["grid_mapping"] = variable.encoding["grid_mapping"]
    data = variable
    if variable.dtype.kind == "M":
        data = (variable.values - np.datetime64(0, "m")) / _MINUTE
        attributes |= {"units": _SINCE_1970, "calendar": "proleptic_gregorian"}
    elif variable.dtype.kind == "m":
        data = variable.values / _MINUTE
        attributes["units"] = "minutes"
    elif variable.dtype.kind == "O" and hasattr(next(variable.values.flat, None), "calendar"):
        import cftime

        calendar = variable.values.flat[0].calendar
        data = cftime.date2num(variable.values, _SINCE_1970, calendar)
        attributes |= {"units": _SINCE_1970, "calendar": calendar}
    elif hasattr(variable._data, "magnitude"):  # MetPy moves the units into the values
        data = variable.copy(data=variable.data.magnitude)
        attributes["units"] = f"{variable.data.units:~C}"
    if not hasattr(data, "dims"):
        data = np.asarray(data)
    return Variable(name, variable.dims, variable.shape, attributes, data)
