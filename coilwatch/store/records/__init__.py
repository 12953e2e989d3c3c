"""What is on record for each asset, and the entries that change it."""
