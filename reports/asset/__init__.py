"""The parts of one asset's report, which the web app shows as tabs."""
