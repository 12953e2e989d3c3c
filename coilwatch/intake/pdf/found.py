"""What the readers of a report's tables give back."""

from dataclasses import dataclass, field


@dataclass(slots=True)
class PlainTable:
    """A table with one header row, and a row for each sample or measurement."""

    page: int
    headers: list[str]
    rows: list[list[str]]
    titles: list[str] = field(default_factory=list)
    keys: list[list[str]] = field(default_factory=list)
    """In a table of samples: what the labels say of each."""


@dataclass(frozen=True, slots=True)
class Doubt:
    """Something that was not read, or was read with a guess. With `loses_results`, the asset cannot pass for normal."""

    page: int
    message: str
    loses_results: bool = True
