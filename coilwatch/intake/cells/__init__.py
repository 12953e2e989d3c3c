"""Reads one cell: a number, a date, a result or a nameplate entry."""
