"""Bushings, windings, fans and pumps, each with results of its own."""
