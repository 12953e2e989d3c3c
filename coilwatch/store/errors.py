"""The ways in which the store refuses."""

from coilwatch.errors import InputError


class StoreError(InputError):
    """The database cannot be used: it is absent, foreign, locked, full or out of reach. Nothing was half-written.

    Examples
    --------
    >>> try:
    ...     coilwatch.Store("absent.db")
    ... except coilwatch.StoreError as error:
    ...     print("there is no store here" in str(error))
    True
    """


class NotFoundError(InputError):
    """The store has no such asset, sample or event.

    Examples
    --------
    >>> store = coilwatch.Store("fleet.db", create=True)
    >>> _ = coilwatch.add_asset(store, None, "T1")
    >>> try:
    ...     store.load("t1")
    ... except coilwatch.NotFoundError as error:
    ...     print(error)
    the store has no asset 't1'; did you mean 'T1'?
    >>> store.close()
    """


class NoStoreError(StoreError):
    """Nothing has been stored at that place yet."""


class DamagedStoreError(StoreError):
    """The file is not a sound database, or lies beside the log of another."""


class UnconfirmedWriteError(StoreError):
    """The database went away at the last step of a write, so nobody can tell yet whether the write was kept."""
