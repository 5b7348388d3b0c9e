"""Someone else's forecast as a baseline: an area's rates, with the moves that give the forecast's figures."""

from popproj.baselines.forecast.baseline import Forecast, build_forecast
from popproj.baselines.forecast.figures import read_forecast
from popproj.baselines.forecast.texts import ESTIMATED_FLOWS

__all__ = ["ESTIMATED_FLOWS", "Forecast", "build_forecast", "read_forecast"]
