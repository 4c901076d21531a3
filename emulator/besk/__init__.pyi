from .commands import cycle, explain, forecast, hindcast, punch, run, verify
from .machine.assembler import Assembly, assemble
from .machine.computer import Machine
from .method.scoring import ChangeScore
from .method.tolerances import Flag
from .operating import operate
from .output.cycle import Cycle, Verification
from .output.forecast import Forecast
from .output.result import Analysis, Punched
from .verification.experiments import PlantedError
from .verification.scored import TurnErrors

__all__ = [
    "Analysis",
    "Assembly",
    "ChangeScore",
    "Cycle",
    "Flag",
    "Forecast",
    "Machine",
    "PlantedError",
    "Punched",
    "TurnErrors",
    "Verification",
    "assemble",
    "cycle",
    "explain",
    "forecast",
    "hindcast",
    "operate",
    "punch",
    "run",
    "verify",
]
