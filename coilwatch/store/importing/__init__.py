"""Adds a fleet to the store, and matches it with what is already there."""
