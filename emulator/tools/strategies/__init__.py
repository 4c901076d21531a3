"""Hypothesis strategies for the period records, and for the programs' input."""

try:
    import hypothesis  # noqa: F401
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "oldcast.strategies needs the hypothesis extra; in oldcast's source folder, run: "
        'pip install ".[hypothesis]"',
        name="hypothesis",
    ) from error
