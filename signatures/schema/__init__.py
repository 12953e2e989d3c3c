"""The shape of the knowledge files, one module a section."""
