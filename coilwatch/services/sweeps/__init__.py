"""Sweeps over the stored fleet, and the upkeep of their results."""
