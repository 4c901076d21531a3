"""FNWC's forecast of daily weather."""

from formats.period import codec, daily_weather
from formats.period.daily_weather import DailyWeather, Day

__all__ = ["DailyWeather", "Day", "build", "parse"]
_codec = codec.Codec("daily_weather", DailyWeather, daily_weather.parse, daily_weather.build)
parse, build = _codec.parse, _codec.build
