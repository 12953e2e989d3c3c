"""The commands on the whole stored fleet: seeing it, sweeping it, serving it, and moving its records."""
