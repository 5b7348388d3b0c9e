"""Baselines from the tables that SCB's database serves."""
