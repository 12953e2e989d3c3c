"""The pages of the replacement plan."""
