"""A set of assets with their histories: what files are read into, and what the store takes and gives back."""

from dataclasses import dataclass, field

from coilwatch.fleet.work import WorkRecord
from coilwatch.wording import counted
from engine.asset import Asset, History, Sample

RESULTS_LOST = "results that could show a fault were set aside"
"""The note that comes with such a loss. It names no row, so that it counts as an unread column does."""


@dataclass(frozen=True, slots=True)
class ExcludedSample:
    """A sample, or part of one, that is kept on record but never assessed."""

    asset_id: str
    sample: Sample
    reason: str


@dataclass(slots=True)
class Fleet:
    """A set of assets with their histories. Tables are read into one, and a store takes and gives one.

    Parameters
    ----------
    assets : dict of str to Asset
        By id. An asset's type may be one that the knowledge base lacks.
    histories : dict of str to History
        By the asset's id.
    excluded : list of ExcludedSample
        Samples that are on record but are not assessed.
    warnings : list of str
        Everything that was set aside or is in doubt, each with its file, row and column.
    typed : set of str
        The assets whose type was stated, and not taken to be the default.
    named_by_row : set of str
        The assets that stand for one row with no name or date of its own. They can be assessed but not stored.
    named_by_file : set of str
        The assets that are named only by a file's name. They can be stored only if the store has them already.
    described_beside_results : set of str
        The assets that no nameplate table holds. In the store, their nameplate values count for less.
    work : dict of str to list
        The work items of a store or an export, by the asset's id. They change no assessment.
    unconfirmed : str
        Empty, unless values came from a PDF that no saved layout matches. The fleet can then be stored only by giving
        this code to `import_reading` as `confirm`, once a person has checked the reading's `pdf_values`.
    guessed : dict of str to set of str
        For each asset, the nameplate fields whose meaning or unit was guessed. They overwrite no stored value.
    compartment_labels : dict of str to str
        For each compartment that has only a bare name, what is added to it, such as "LTC", if the store has a
        transformer of that name.

    Examples
    --------
    >>> coilwatch.Fleet({"T1": coilwatch.Asset("T1")}, {"T1": coilwatch.History([coilwatch.Sample({"water": 12})])})
    <Fleet: 1 asset, 1 sample>
    """

    assets: dict[str, Asset] = field(default_factory=dict)
    histories: dict[str, History] = field(default_factory=dict)
    excluded: list[ExcludedSample] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    typed: set[str] = field(default_factory=set)
    named_by_row: set[str] = field(default_factory=set)
    named_by_file: set[str] = field(default_factory=set)
    described_beside_results: set[str] = field(default_factory=set)
    work: dict[str, list[WorkRecord]] = field(default_factory=dict)
    unconfirmed: str = ""
    guessed: dict[str, set[str]] = field(default_factory=dict)
    compartment_labels: dict[str, str] = field(default_factory=dict)

    def describe(self) -> str:
        """Return what the fleet holds, such as "13 assets, 160 samples, 2 warnings"."""
        samples = sum(len(history.samples) for history in self.histories.values())
        parts = [counted(len(self.assets), "asset"), counted(samples, "sample")]
        if self.warnings:
            parts.append(counted(len(self.warnings), "warning"))
        return ", ".join(parts)

    def __repr__(self) -> str:
        return f"<Fleet: {self.describe()}>"
