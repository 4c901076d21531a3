"""What the public equations refuse."""

import pytest

from emulator.dool.method.forecast import weighted_mean
from emulator.dool.method.search import quality
from formats.errors import InputError


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: quality([1, 2], [1, 2, 3]), r"base_m and candidate_m .* \(2,\) and \(3,\)"),
        (lambda: quality([1, 2], [[1], [2]]), "lists of one length"),
        (lambda: quality([[1], [2]], [[1], [2], [3]]), "lists of one length"),
        (lambda: quality(1, 2), "lists of one length"),
        (lambda: quality([], []), "lists of one length"),
        (lambda: quality([1, 2], [[1, 2], [3]]), "`candidate_m` must be numbers"),
        (lambda: quality([1, 2], [1, 2], inside=[True]), "candidate_m and inside"),
        (lambda: weighted_mean([1, 2], [1, 2], 0), "count must be a whole number from 1"),
        (lambda: weighted_mean([1, 2], [1, 2], 1.5), "count must be a whole number from 1"),
        (lambda: weighted_mean([1, 2], [1, -0.5]), "^q_m cannot be negative"),
    ],
)
def test_what_does_not_fit_an_equation_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()
