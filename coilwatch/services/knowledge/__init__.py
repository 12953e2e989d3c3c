"""Checks and changes a site's own knowledge."""
