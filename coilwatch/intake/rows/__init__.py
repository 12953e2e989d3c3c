"""Turns the rows of each kind of table into assets, samples, events and series."""
