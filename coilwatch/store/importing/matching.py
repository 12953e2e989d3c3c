"""Tells which of an asset's incoming samples the store already holds, by content and never by file name.

Only samples of one time, part and source are compared.
"""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple, TypeVar

from coilwatch.fleet import ExcludedSample, Fleet
from coilwatch.fleet.parts import is_same_part, is_same_part_and_source
from coilwatch.store.records.samples import CorrectedSample, Facts, facts_of, part_of
from engine.asset import Event, Inspection, Sample
from signatures.schema.knowledge import Knowledge

Dated = TypeVar("Dated", Event, Inspection)
_FEWEST_VALUES_BEYOND_CHANCE = 3
"""A laboratory and a monitor do not agree to the last digit in so many values."""


@dataclass(slots=True)
class SampleDiff:
    """How one asset's incoming samples differ from those in the store."""

    samples: list[Sample] = field(default_factory=list)
    """New samples, and the new parts of known ones."""
    excluded: list[tuple[Sample, str]] = field(default_factory=list)
    """New samples that come marked as bad, with the reason."""
    exclusions: list[tuple[int, list[str], str]] = field(default_factory=list)
    """Stored samples that are now marked as bad: id, exams, reason."""
    known: int = 0
    """The number of incoming samples that add nothing."""
    overruled: list[tuple[Sample, list[str]]] = field(default_factory=list)
    """Known samples with the exams that have since been corrected or excluded, and stay so."""
    conflicts: list[tuple[Sample, int, list[str]]] = field(default_factory=list)
    """New samples that contradict a stored one of the same time: its id, and the exams."""
    reissues: list[tuple[Sample, int]] = field(default_factory=list)
    """New samples that are much like an excluded one, with its id."""


class _Version(NamedTuple):
    """What a stored sample said at first, or after one of its corrections."""

    facts: Facts
    stored: CorrectedSample

    @property
    def facts_in_use(self) -> Facts:
        """What the stored sample says now, without its excluded values."""
        return self.facts if self.stored.is_untouched else facts_of(self.stored.standing.values)


def match_samples(
    samples: Sequence[Sample],
    excluded: Iterable[ExcludedSample],
    stored: Iterable[CorrectedSample],
    knowledge: Knowledge,
) -> SampleDiff:
    """Compare one asset's incoming samples, and those that come marked as bad, with its stored samples."""
    at_time: dict[datetime | None, list[_Version]] = defaultdict(list)
    for held in stored:
        at_time[held.versions[0].taken] += [_Version(facts_of(version.values), held) for version in held.versions]

    incoming = {sample.entered for sample in samples}

    def comparable_with(sample: Sample) -> list[_Version]:
        versions = [each for each in at_time[sample.taken] if _may_be_one(sample, each.stored.versions[0], incoming)]
        return [each for each in versions if _are_comparable(sample, each.stored.versions[0], knowledge)]

    diff = SampleDiff()
    for sample in _without_copies(samples, knowledge):
        if sample.taken in at_time and (versions := comparable_with(sample)):
            _match_good(sample, versions, diff)
        elif sample.values:
            diff.samples.append(sample)
    diff.known = len(samples) - len(diff.samples)
    for entry in excluded:
        same_time = (sample for sample in samples if sample.taken == entry.sample.taken)
        good = [facts_of(each.values) for each in same_time if is_same_part_and_source(each, entry.sample, knowledge)]
        _match_marked_bad(entry, comparable_with(entry.sample), good, diff)
    return diff


def unseen_entries(given: Sequence[Dated], stored: Iterable[Dated], identity: Callable[[Dated], object]) -> list[Dated]:
    """Return the incoming events or inspections that the store lacks."""
    alike = defaultdict(list)
    for held in stored:
        alike[identity(held)].append(held)
    incoming = {each.entered for each in given}
    return [each for each in given if not any(_may_be_one(each, held, incoming) for held in alike[identity(each)])]


def _may_be_one(new: Sample | Dated, held: Sample | Dated, incoming: Container[datetime | None]) -> bool:
    """Return False if the files bring both as entries of their own. A day's second "empty" is not its first again."""
    if new.entered is None or held.entered is None:
        return True
    return held.entered == new.entered or held.entered not in incoming


def without_order(fleet: Fleet) -> Fleet:
    """Return the fleet without the order of its entries, so that no row can replace a worse one of its day."""
    histories = {
        asset_id: replace(
            history,
            samples=[replace(each, entered=None) if each.entered else each for each in history.samples],
            events=[replace(each, entered=None) for each in history.events],
        )
        for asset_id, history in fleet.histories.items()
    }
    excluded = [replace(each, sample=replace(each.sample, entered=None)) for each in fleet.excluded]
    return replace(fleet, histories=histories, excluded=excluded)


def _are_comparable(one: Sample, other: Sample, knowledge: Knowledge) -> bool:
    """Return True for samples of one part and source, and for a monitor's reading that once came without its source.

    Format 1 kept no source, and a file with only a few of a monitor's rows does not show that they are a monitor's.
    """
    if is_same_part_and_source(one, other, knowledge):
        return True
    if {one.source, other.source} != {None, "monitor"} or not is_same_part(one, other, knowledge):
        return False
    is_no_chance = len(one.values) >= _FEWEST_VALUES_BEYOND_CHANCE or (bool(one.file) and one.file == other.file)
    return is_no_chance and facts_of(one.values) == facts_of(other.values)


def _without_copies(samples: Sequence[Sample], knowledge: Knowledge) -> Sequence[Sample]:
    """Equal rows of one file are separate samples; an equal row in another file is the same sample again."""
    if len({sample.file for sample in samples}) <= 1:
        return samples
    kept = []
    equal_rows: dict[tuple[object, ...], list[Sample]] = defaultdict(list)
    for sample in samples:
        earlier = equal_rows[sample.taken, sample.entered, facts_of(sample.values)]
        if not any(each.file != sample.file and _are_comparable(each, sample, knowledge) for each in earlier):
            earlier.append(sample)
            kept.append(sample)
    return kept


def _match_good(sample: Sample, versions: list[_Version], diff: SampleDiff) -> None:
    """Add to `diff` what a sample says beyond the stored samples of the same time.

    A row that has gained results since the last export adds only those, so it cannot bring back a corrected value.
    """
    facts = facts_of(sample.values)
    alike = [version for version in versions if _is_same_sample(facts, version.facts)]
    # A corrected row takes the place of one that was excluded whole. Its one changed value alone would mislead.
    replaced_ids = [version.stored.id for version in alike if _is_reissue_of(facts, version)]
    alike = [version for version in alike if version.stored.id not in replaced_ids]
    new_facts = facts.difference(*(version.facts for version in alike))
    overruled = (facts - new_facts).difference(*(version.facts_in_use for version in alike))
    if overruled:
        diff.overruled.append((sample, sorted(_exams_in(overruled))))
    if not new_facts:
        return
    exams = _exams_in(new_facts)
    # A second sample of the day stays whole, even if it shares a value with the first.
    if any(exams & _exams_in(version.facts) for version in versions):
        exams = _exams_in(facts - overruled)
    diff.samples.append(part_of(sample, exams))
    if replaced_ids:
        diff.reissues.append((sample, replaced_ids[0]))
    _note_first_conflict(sample, new_facts, versions, diff)


def _is_reissue_of(facts: Facts, version: _Version) -> bool:
    """Return True if the stored sample is excluded whole, and the incoming one changes some value of it."""
    return not version.stored.standing.values and bool(_differing(facts, version.facts))


def _note_first_conflict(sample: Sample, new_facts: Facts, versions: list[_Version], diff: SampleDiff) -> None:
    for version in versions:
        if differing := _differing(new_facts, version.facts_in_use):
            diff.conflicts.append((sample, version.stored.id, differing))
            return


def _exams_in(facts: Facts) -> set[str]:
    return {exam for exam, _ in facts}


def _is_same_sample(one: Facts, other: Facts) -> bool:
    """Return True if two sets of results are one sample: one holds the other, or most shared values agree.

    A laboratory reissues a row with other columns, or with a value corrected or rounded. Zeros agree by chance.
    """
    if one <= other or other <= one:
        return True
    values = dict(other)
    compared = [value == values[exam] for exam, value in one if exam in values and (value or values[exam])]
    return 2 * sum(compared) > len(compared)


def _differing(one: Facts, other: Facts) -> list[str]:
    """The exams that both have, with different values."""
    values = dict(other)
    return sorted(exam for exam, value in one if values.get(exam, value) != value)


def _match_marked_bad(entry: ExcludedSample, versions: list[_Version], good: list[Facts], diff: SampleDiff) -> None:
    """Add to `diff` the stored values that this mark excludes, and the part of the marked sample that is new.

    A mark is obeyed once, so that importing it again does not undo a restoration.
    """
    facts = facts_of(entry.sample.values)
    new_facts, is_known = facts, True
    for stored_facts, stored in versions:
        if _differing(facts, stored_facts) or not _is_same_sample(facts, stored_facts):
            continue
        shared = facts & stored_facts
        corrected_away = frozenset().union(*(facts_of(old.values) for old, _ in stored.replaced))
        unmarked = _exams_in(shared - corrected_away) - stored.ever_excluded
        if unmarked and any(shared <= other for other in good):
            continue  # The files hold a good twin of it, which is the stored one.
        new_facts -= shared
        if unmarked:
            is_known = False
            stored.ever_excluded |= unmarked
            diff.exclusions.append((stored.id, sorted(unmarked), entry.reason))
    if new_facts:
        diff.excluded.append((part_of(entry.sample, _exams_in(new_facts)), entry.reason))
    elif is_known:
        diff.known += 1
