"""SCB's bundled projection rounds: how each is rebuilt from its sources, and checked against them."""
