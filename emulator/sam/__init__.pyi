from .commands import explain, run, verify
from .constants import Constants
from .method.trajectories import AdvectionStep
from .operating import operate
from .output.result import Forecast
from .output.verification_result import Verification

__all__ = [
    "AdvectionStep",
    "Constants",
    "Forecast",
    "Verification",
    "explain",
    "operate",
    "run",
    "verify",
]
