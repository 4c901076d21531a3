from .commands import bank, explain, hindcast, run, sea, verify, weather
from .constants import Constants
from .operating import operate
from .output.regional_result import SeaForecast, WeatherForecast
from .output.result import Forecast
from .output.verification_result import Verification
from .running.forecasting import Analog, Funnel
from .running.packing import Packed
from .running.regional import StationDay

__all__ = [
    "Analog",
    "Constants",
    "Forecast",
    "Funnel",
    "Packed",
    "SeaForecast",
    "StationDay",
    "Verification",
    "WeatherForecast",
    "bank",
    "explain",
    "hindcast",
    "operate",
    "run",
    "sea",
    "verify",
    "weather",
]
