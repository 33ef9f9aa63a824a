"""Weather files: a table of months, days or hours, or an export of a weather service."""

from studies.inputs.reading.weather.climate import Climate
from studies.inputs.reading.weather.record import read_weather

__all__ = ["Climate", "read_weather"]
