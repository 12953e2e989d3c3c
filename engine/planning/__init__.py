"""Turns assessments into a replacement plan."""
