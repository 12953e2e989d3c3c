"""Moves records into and out of a store: imports, exports and backups."""
