"""The user's own functions, in place of equation 1 and of the history check."""

import numpy as np

from emulator.core.stages import Replacement
from emulator.fnwc.constants import Constants
from emulator.fnwc.method.history import Survivors
from formats.arrays import Floats, Ints


def replaced_correlations(
    own: Replacement, current: Floats, historical: Floats, places: Ints, constants: Constants
) -> Floats:
    """Return the user's measure as (parameter, days back, candidate).

    `current` is (parameter, days back, point). `historical` is a run of days, as (parameter, day,
    point), and the candidates are at `places` in it.
    """
    r = np.empty((*current.shape[:2], len(places)))
    if places.size:
        for parameter, back in np.ndindex(current.shape[:2]):
            charts = historical[parameter, places - back]
            returned = own(current[parameter, back], charts, constants=constants)
            r[parameter, back] = own.numbers(returned, places.shape)
    return r


def replaced_history_check(own: Replacement, n: Floats, constants: Constants) -> Survivors:
    """Return the survivors by the user's check, which may give its limits or leave them out."""
    returned, limits = own(n, constants=constants), None
    if isinstance(returned, tuple) and len(returned) == 2 and not np.isscalar(returned[0]):
        returned, limits = returned
    passed = own.numbers(returned, n[0].shape)
    if not np.isin(passed, (0, 1)).all():
        raise own.refusal("must return True or False for each date")
    if limits is not None:
        limits = tuple(own.numbers(limits, (2,)).tolist())
    return Survivors(passed == 1, limits)
