"""The replacement plan."""
