"""The forms in which results are entered, built from the knowledge base."""
