"""Frequency-response traces, and their comparison with a reference."""
