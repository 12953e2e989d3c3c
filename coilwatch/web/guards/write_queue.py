"""Lets only a few writing requests hold a thread, so that pages are still served while the store is busy."""

from collections.abc import AsyncIterator

import anyio
from anyio.lowlevel import RunVar
from fastapi import HTTPException, Request

from coilwatch.web.guards.gate import SAFE_METHODS

WRITERS_AT_ONCE = 12
"""Of the server's 40 threads."""
QUEUE_WAIT_S = 60

_places: RunVar[anyio.Semaphore] = RunVar("places for writers")


async def take_turn(request: Request) -> AsyncIterator[None]:
    """Make a request that may write wait for a place. Waiting here takes no thread."""
    if request.method in SAFE_METHODS:
        yield
        return
    await request.form()  # A slow upload must not hold a place while it arrives.
    places = _places.get(None) or anyio.Semaphore(WRITERS_AT_ONCE)
    _places.set(places)
    try:
        with anyio.fail_after(QUEUE_WAIT_S):
            await places.acquire()
    except TimeoutError:
        raise HTTPException(
            503, "The store is busy, and nothing was saved. Try again.", {"Retry-After": "30"}
        ) from None
    try:
        yield
    finally:
        places.release()
        request.app.state.coilwatch.courier.wake()
