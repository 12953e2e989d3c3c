"""An asset's history in order, with the knowledge that applies to it."""
