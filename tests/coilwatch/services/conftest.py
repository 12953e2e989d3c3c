from tests.receivers import hook, mailbox
from tests.stores import db, store

__all__ = ["db", "hook", "mailbox", "store"]
