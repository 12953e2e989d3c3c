"""Work items, from assigning to closing, and the release of instructions."""
