"""Turns results into graded findings."""
