"""A fleet's results as a Python caller, a notebook or a JSON reader gets them."""
