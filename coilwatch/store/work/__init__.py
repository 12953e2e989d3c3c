"""Work items: one for each asset, problem and position."""
