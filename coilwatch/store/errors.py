"""The ways in which the store refuses."""

from coilwatch.errors import InputError


class StoreError(InputError):
    """The database cannot be used: it is absent, foreign, locked, full or out of reach. Nothing was half-written."""


class NotFoundError(InputError):
    """The store has no such asset, sample or event."""


class NoStoreError(StoreError):
    """Nothing has been stored at that place yet."""
