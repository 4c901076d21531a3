"""Named arrays with their attributes, and nothing decoded: what every container is opened as.

These are not xarray's classes, because a run on netCDF files would take half as long again if it
had to import xarray.
"""

import functools
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import field, frozen
from numpy.typing import NDArray

SINCE_1970 = "minutes since 1970-01-01"
_MINUTE = np.timedelta64(1, "m")


@frozen(eq=False)
class RawVariable:
    name: str
    dims: tuple[str, ...]
    shape: tuple[int, ...]
    attrs: Mapping[str, Any]
    data: Any
    chunks: Mapping[str, int] = field(factory=dict)  # by dimension, if it is compressed netCDF

    @classmethod
    def of(
        cls, name: str, dims: tuple[str, ...], values: NDArray[Any], **attrs: Any
    ) -> "RawVariable":
        return cls(name, dims, values.shape, attrs, values)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def sizes(self) -> dict[str, int]:
        return dict(zip(self.dims, self.shape, strict=True))

    def text(self, attribute: str) -> str:
        return str(self.attrs.get(attribute, "")).strip().lower()

    def raw(self, index: Any = ...) -> NDArray[Any]:
        return self._whole if index is ... else np.asarray(self.data[index])

    @functools.cached_property
    def _whole(self) -> NDArray[Any]:
        """An axis is read once, however many fields lie along it."""
        return np.asarray(self.data[...])


@frozen
class ArrayGroup:
    variables: Mapping[str, RawVariable]
    attrs: Mapping[str, Any]


def group_of(dataset: Any) -> ArrayGroup:
    """Return an xarray Dataset as a group. Its fields are not loaded."""
    variables = {str(name): _undecoded(str(name), data) for name, data in dataset.variables.items()}
    return ArrayGroup(variables, dataset.attrs)


def _undecoded(name: str, variable: Any) -> RawVariable:
    """Return the variable as a file would hold it, with decoded times as counts again."""
    attributes = dict(variable.attrs)
    if "grid_mapping" in variable.encoding:
        attributes["grid_mapping"] = variable.encoding["grid_mapping"]
    data = variable
    if variable.dtype.kind == "M":
        data = (variable.values - np.datetime64(0, "m")) / _MINUTE
        attributes |= {"units": SINCE_1970, "calendar": "proleptic_gregorian"}
    elif variable.dtype.kind == "m":
        data = variable.values / _MINUTE
        attributes["units"] = "minutes"
    elif variable.dtype.kind == "O" and hasattr(next(variable.values.flat, None), "calendar"):
        import cftime

        calendar = variable.values.flat[0].calendar
        data = cftime.date2num(variable.values, SINCE_1970, calendar)
        attributes |= {"units": SINCE_1970, "calendar": calendar}
    elif hasattr(variable._data, "magnitude"):  # MetPy moves the units into the values
        data = variable.copy(data=variable.data.magnitude)
        attributes["units"] = f"{variable.data.units:~C}"
    if not hasattr(data, "dims"):
        data = np.asarray(data)
    return RawVariable(name, variable.dims, variable.shape, attributes, data)
