"""One sweep of a frequency-response test."""

import re
from dataclasses import dataclass, field
from datetime import datetime

# A dash counts only as the sign of a tap.
_WORD_OR_NUMBER = re.compile(r"[^\W\d_]+|(?<![^\W_])-\d+|\d+")


@dataclass(frozen=True, slots=True)
class Trace:
    """The response of one connection, by rising frequency."""

    hz: tuple[float, ...] = field(repr=False)
    db: tuple[float, ...] = field(repr=False)
    taken: datetime | None = None
    """On the site's clock. Without it, the trace counts as the latest."""
    position: str | None = None
    """The connection and the tap, such as "H1-H0 open tap 3"."""
    reference_from: datetime | None = None
    """If it is marked as a reference: the traces from this moment on are compared with it."""
    file: str = ""

    @property
    def moment(self) -> datetime:
        return self.taken or datetime.max

    @property
    def connection(self) -> tuple[str, ...]:
        """The position without its punctuation. A part is too coarse: H1-H0 and H1-H2 are one phase, but two tests."""
        return tuple(_WORD_OR_NUMBER.findall((self.position or "").casefold()))

    def is_same_sweep(self, other: "Trace") -> bool:
        """Return True if both hold one measurement, whatever their files and marks."""
        return (self.taken, self.db, self.hz, self.connection) == (other.taken, other.db, other.hz, other.connection)


@dataclass(frozen=True, slots=True)
class TracePair:
    """A trace with its reference, if it has one."""

    measured: Trace
    reference: Trace | None
