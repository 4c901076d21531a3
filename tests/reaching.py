"""Proof that a property's examples got to the branches that it is about."""

import functools

_reached = set()


def reached(branch, condition=True):
    """Note, inside a property, that this example took the branch."""
    if condition:
        _reached.add(branch)


def reaches(*branches):
    """Above `@given`: fail unless the run's examples took each of these branches."""

    def decorate(test):
        @functools.wraps(test)
        def checked(*arguments, **fixtures):
            _reached.clear()
            test(*arguments, **fixtures)
            missed = [branch for branch in branches if branch not in _reached]
            assert not missed, f"never reached: {missed}"

        return checked

    return decorate
