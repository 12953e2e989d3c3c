"""The JSON API, for monitors and maintenance systems."""
