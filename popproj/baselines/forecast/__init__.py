"""Someone else's forecast as a baseline: an area's rates, with the moves that give the forecast's figures."""

from popproj.baselines.forecast.baseline import Forecast, build_forecast
from popproj.baselines.forecast.figures import read_forecast

__all__ = ["Forecast", "build_forecast", "read_forecast"]
