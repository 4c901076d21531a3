"""The composite by regression that §7 planned. The report gives no method, so this is ours."""

import numpy as np

from formats.arrays import Floats


def regression_weights(members: Floats, base: Floats) -> Floats:
    """Return the weights that best fit the base chart, with none below zero and a sum of 1.

    `members` is (parameter, member, point) and `base` is (parameter, point), each less its mean.
    """
    from scipy.optimize import nnls

    count = members.shape[1]
    norms = np.linalg.norm(base, axis=-1, keepdims=True)  # so that each parameter counts alike
    design = np.column_stack([(members[:, member] / norms).ravel() for member in range(count)])
    weights = nnls(design, (base / norms).ravel())[0].round(9)
    return weights / weights.sum() if weights.any() else np.full(count, 1 / count)
