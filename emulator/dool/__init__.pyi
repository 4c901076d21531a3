from .commands import explain, hindcast, run, verify
from .constants import Constants
from .method.forecast import Ranked
from .method.scoring import Statistics
from .output.result import Forecast, Verification
from .running.forecasting import FirstSearch
from .verification.cases import Cases

__all__ = [
    "Cases",
    "Constants",
    "FirstSearch",
    "Forecast",
    "Ranked",
    "Statistics",
    "Verification",
    "explain",
    "hindcast",
    "run",
    "verify",
]
