"""The pages of work items: their list, one item, many at once, a new one, and the sampling list."""
