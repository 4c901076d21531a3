"""A run with a replaced stage, beside the same run without.

The replacement is the paper's own equation, so the answer is the same and only the cost differs.
"""

from timing import row, seconds

import oldcast

_DATE = "2073-01-15T12"


def _replaced(program, stage, *arguments):
    module = getattr(oldcast, program)
    charts = {}

    def run(name, stages=None):
        charts[name] = module.run(*arguments, stages=stages).to_xarray().z500

    usual_s = seconds(lambda: run("usual"), 5)
    replaced_s = seconds(lambda: run("replaced", {stage: getattr(module.method, stage)}), 5)
    assert abs(charts["replaced"] - charts["usual"]).max() < 0.01, "the results differ"
    row(
        f"`{program}.run`, with `{stage}` replaced",
        f"the same run without ({usual_s:.2f} s)",
        f"{replaced_s / usual_s:.1f} times as long",
    )


def replaced_stages(data, _scratch):
    years = data / "simulated" / "years"
    _replaced("besk", "mu_h")
    _replaced("fnwc", "correlation", years, _DATE)
    _replaced("dool", "quality", years, _DATE)
