"""What the public equations refuse."""

import numpy as np
import pytest

from emulator.besk.method.estimates import z_1, z_2
from emulator.besk.method.tolerances import exceeds_tolerances
from emulator.besk.method.weights import mu_1, mu_h
from formats.errors import InputError


@pytest.mark.parametrize(
    ("equation", "arguments", "words"),
    [
        (mu_1, ([1, np.nan],), "`r2` has a missing"),
        (mu_h, ([1, -0.5],), "^`r2` .* cannot be negative"),
        (z_1, (5411, np.nan, 5404), "`observed` has a missing"),
        (z_1, ([1, 2], [1, 2, 3], 0), r"is \(2,\), `observed` is \(3,\)"),
        (z_2, (5437, [1, 2, 3], 0, 0), "^the slopes must be a pair"),
        (z_2, (5437, 13, 0, 0), "^the slopes must be a pair"),
        (exceeds_tolerances, (1, 1, "V"), "^part must be one of VI, VII"),
    ],
)
def test_what_does_not_fit_an_equation_is_refused_by_name(equation, arguments, words):
    with pytest.raises(InputError, match=words):
        equation(*arguments)
