"""Assesses assets, from memory or from the store. Nothing is stored."""
