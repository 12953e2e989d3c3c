"""Remaining life: feeds the life models, and works out the survival and the health score."""
