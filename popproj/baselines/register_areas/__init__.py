"""A municipality or county by name: popproj's own projection, built from SCB's register tables."""

from popproj.baselines.register_areas.fetching import Register, Status

__all__ = ["Register", "Status"]
