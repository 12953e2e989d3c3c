"""The pages of one asset."""
