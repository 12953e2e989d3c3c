"""The commands that show and change the knowledge base."""
