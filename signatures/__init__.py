"""The knowledge base: the master YAML, its schema, and the loader that lays local files over it."""
