from tests.stores import db

__all__ = ["db"]
