"""Work items, from assigning to closing."""
