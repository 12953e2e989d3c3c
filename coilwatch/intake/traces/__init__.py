"""Reads frequency-response traces from Touchstone files and from exports."""
