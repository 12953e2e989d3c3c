"""Simulated example data: a fleet for the demo, and a file for each laboratory fit."""
