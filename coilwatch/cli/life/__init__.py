"""The commands on remaining life: models, fits and the replacement plan."""
