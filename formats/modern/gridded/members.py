"""Finding a variable's ensemble members, and the model that made it."""

import itertools
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from attrs import field, frozen

from formats.modern.gridded.axes import coordinates
from formats.modern.gridded.groups import ArrayGroup, RawVariable

_MEMBER_NAME = re.compile(
    r"(ens(emble)?_?|grib_)?(ens(emble)?|number|mem(ber)?|reali[sz]ation|sample|perturbation)s?"
    r"_?(id|index|number|\d)?"
)
_SOMETHING_ELSE = re.compile(
    r"model|system|source|cent(re|er)|exp|scenario|var|channel|stat|quantile|percentile"
    r"|lev|height|depth|layer|pres|time|date|step|lead|hour|day|month|year|^z$"
)
MEAN_OF = "oldcast_mean_of"  # in a bundled slice: the numbers of its members, one a line
_MODEL_ATTRIBUTES = ("model", "model_name", "source_id", "GRIB_centre")


@frozen
class Ensemble:
    """A variable's members. A single forecast is an ensemble of one."""

    sizes: Mapping[str, int] = field(factory=dict)  # of the dimensions along which they lie
    numbers: tuple[str, ...] = ()  # one for each member, or none if they do not carry their own

    @property
    def size(self) -> int:
        return math.prod(self.sizes.values())

    def places(self) -> list[dict[str, int]]:
        """Return where each member lies along the dimensions."""
        return [dict(zip(self.sizes, at, strict=True)) for at in np.ndindex(*self.sizes.values())]


def names_members(group: ArrayGroup, name: str) -> bool:
    """Return whether a dimension or a coordinate says that it counts members."""
    axis = group.variables.get(name)
    marks = [axis.text(key) for key in ("standard_name", "_CoordinateAxisType")] if axis else []
    return any(_MEMBER_NAME.fullmatch(word) for word in (name.lower(), *marks))


def _is_plain_count(group: ArrayGroup, dim: str) -> bool:
    axis = group.variables.get(dim)
    return not _SOMETHING_ELSE.search(dim.lower()) and (
        axis is None or (axis.text("units") in ("", "1") and axis.raw().dtype.kind in "iu")
    )


def ensemble_of(
    group: ArrayGroup, of: RawVariable, spare: Sequence[str], is_forecast: bool
) -> Ensemble:
    """Return the members along the `spare` dimensions, which are not of place, time or level."""
    if MEAN_OF in group.attrs:
        return Ensemble({}, tuple(str(group.attrs[MEAN_OF]).splitlines()))
    sizes = {
        dim: size
        for dim, size in of.sizes.items()
        if dim in spare
        and size > 1
        and (names_members(group, dim) or (is_forecast and _is_plain_count(group, dim)))
    }
    axes = [
        axis
        for axis in coordinates(group, of)
        if axis.name in sizes or names_members(group, axis.name)
    ]
    along: list[Any] = [
        next((axis.raw().tolist() for axis in axes if axis.dims == (dim,)), []) for dim in sizes
    ]
    if not sizes:
        stated = [axis.raw() for axis in axes if axis.size == 1]
        stated += [
            value
            for name, value in {**group.attrs, **of.attrs}.items()
            if _MEMBER_NAME.fullmatch(str(name).lower()) and np.size(value) == 1
        ]
        along = [[np.asarray(value).item() for value in stated[:1]]]
    numbers = tuple(" ".join(map(_label, parts)) for parts in itertools.product(*along))
    return Ensemble(sizes, numbers if len(set(numbers)) == len(numbers) else ())


def _label(number: Any) -> str:
    """Return one text for 1, 1.0 and "01"."""
    return re.sub(r"^0+(?=\d)|\.0$", "", str(number))


def member_count(ensembles: Sequence[Ensemble]) -> int:
    numbers = {number for ensemble in ensembles for number in ensemble.numbers}
    return max(len(numbers), *(ensemble.size for ensemble in ensembles))


def model_of(group: ArrayGroup) -> str:
    """Return the model or the centre that the file names as its maker, if it names one."""
    if ours := re.match(r"(\w+) hindcast, by oldcast", str(group.attrs.get("title"))):
        return ours[1]
    return next((str(group.attrs[key]) for key in _MODEL_ATTRIBUTES if key in group.attrs), "")


def titled_a_forecast(group: ArrayGroup) -> bool:
    """Return whether a title such as "model run of 1991-08-19" says that it is one forecast."""
    title = str(group.attrs.get("title", "")).lower()
    return bool(re.search(r"\b(model run|forecast) (of|from) \d", title)) and "analys" not in title
