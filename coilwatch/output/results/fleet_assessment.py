"""The assessments of a whole fleet, as a Python caller gets them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from difflib import get_close_matches
from functools import cached_property

from coilwatch.fleet.outcomes import NotAssessed
from coilwatch.fleet.values import as_name
from coilwatch.output.results.json_document import document_chunks
from coilwatch.output.results.notebook import Record, fleet_html, fleet_line, record_of, record_of_not_assessed
from engine.assessment import Assessment
from signatures.schema.knowledge import Knowledge


@dataclass(frozen=True)
class FleetAssessment:
    """The assessments of a fleet. `result["T1"]` gives one asset's, and a loop gives all, worst first.

    In Jupyter it shows itself as a table.

    Attributes
    ----------
    as_of : date
        The day of the assessment.
    assets : list of Assessment
        Worst first.
    not_assessed : list of NotAssessed
        The assets that have no assessment, each with the reason.
    warnings : list of str
        Everything that was set aside or is in doubt.
    knowledge : Knowledge or None
        What the fleet was assessed with.

    Examples
    --------
    >>> result = coilwatch.assess_fleet(coilwatch.example_fleet())
    >>> result["NB-T2"].dga.fault
    'D2'
    >>> len(result.to_records())
    13
    """

    as_of: date
    assets: list[Assessment]
    not_assessed: list[NotAssessed]
    warnings: list[str]
    knowledge: Knowledge | None = field(default=None, compare=False)

    def to_json(self) -> str:
        """Return what `coilwatch assess --json` prints."""
        entries = (assessment.to_json() for assessment in self.assets)
        return "".join(document_chunks(self.as_of, self.warnings, entries, self.not_assessed))

    def to_records(self) -> list[Record]:
        """Return one flat dict for each asset, worst first, for `pandas.DataFrame` or `csv.DictWriter`.

        Assets that were not assessed come last, with None as their `condition` and the reason as their `verdict`.
        """
        return [*map(record_of, self.assets), *map(record_of_not_assessed, self.not_assessed)]

    @cached_property
    def _by_id(self) -> dict[str, Assessment]:
        return {assessment.id: assessment for assessment in self.assets}

    def __getitem__(self, asset_id: str) -> Assessment:
        asset_id = as_name(asset_id)
        if asset_id in self._by_id:
            return self._by_id[asset_id]
        for entry in self.not_assessed:
            if entry.id == asset_id:
                raise KeyError(f"{asset_id} was not assessed: {entry.reason}")
        close = get_close_matches(asset_id.upper(), self._by_id)
        advice = f"did you mean {' or '.join(close)}?" if close else "`.assets` lists them, worst first"
        raise KeyError(f"there is no asset {asset_id}; {advice}")

    def __contains__(self, asset_id: str) -> bool:
        return as_name(asset_id) in self._by_id

    def __iter__(self) -> Iterator[Assessment]:
        return iter(self.assets)

    def __len__(self) -> int:
        return len(self.assets)

    def _ipython_key_completions_(self) -> list[str]:
        return list(self._by_id)

    def _summary_line(self) -> str:
        conditions = Counter(str(assessment.condition) for assessment in self.assets)
        return fleet_line(self.as_of, conditions, len(self.not_assessed), len(self.warnings))

    def __repr__(self) -> str:
        return f"<FleetAssessment: {self._summary_line()}>"

    def _repr_html_(self) -> str:
        return fleet_html(self._summary_line(), self.assets, len(self.assets), self.warnings)
