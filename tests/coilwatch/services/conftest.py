from tests.stores import db, store

__all__ = ["db", "store"]
