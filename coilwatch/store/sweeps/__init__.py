"""The stored runs and results of sweeps."""
