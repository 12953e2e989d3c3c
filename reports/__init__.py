"""Turns assessments into HTML: Jinja templates, and the geometry of their charts."""
