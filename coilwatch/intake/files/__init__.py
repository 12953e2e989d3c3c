"""Turns a file's bytes into grids of cells."""
