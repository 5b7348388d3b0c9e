"""The parts of a whole, projected all at once and held to the whole's own projection. NumPy only."""
