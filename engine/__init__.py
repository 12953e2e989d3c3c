"""Turns an asset's results into one `Assessment`. Pure: no clock, file or database."""
