"""What people add to a stored asset's record, or correct in it."""
