"""A set of assets with their histories: what files are read into, and what the store takes and gives back."""

from dataclasses import dataclass, field

from engine.asset import Asset, History, Sample


@dataclass(frozen=True, slots=True)
class ExcludedSample:
    """A sample, or part of one, that is kept on record but never assessed."""

    asset_id: str
    sample: Sample
    reason: str


@dataclass(slots=True)
class Fleet:
    """`histories` has an entry for every asset. An asset's type may be one that the knowledge base lacks."""

    assets: dict[str, Asset] = field(default_factory=dict)
    histories: dict[str, History] = field(default_factory=dict)
    excluded: list[ExcludedSample] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """Everything set aside or doubted, each naming its file, row and column."""
    typed: set[str] = field(default_factory=set)
    """The assets whose type was stated, rather than taken to be the default."""
    named_by_row: set[str] = field(default_factory=set)
    """The assets that stand for one row with no name or date of its own. They can be assessed but not stored."""
    named_by_file: set[str] = field(default_factory=set)
    """The assets that only a file's name speaks of. They can be stored only where the store has them already."""
    described_beside_results: set[str] = field(default_factory=set)
    """The assets that no nameplate table holds. What their nameplates say counts for less in the store."""
