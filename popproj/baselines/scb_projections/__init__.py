"""SCB's own projections, as its database serves them, turned into baselines that reproduce them."""
