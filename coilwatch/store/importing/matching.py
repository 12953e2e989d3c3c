"""Tells which of an asset's incoming samples the store already holds, by content and never by file name."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from coilwatch.fleet import ExcludedSample
from coilwatch.store.records.samples import CorrectedSample, Facts, facts_of, part_of
from engine.asset import Sample


@dataclass(slots=True)
class SampleNews:
    samples: list[Sample] = field(default_factory=list)
    excluded: list[tuple[Sample, str]] = field(default_factory=list)
    """New samples that come marked as bad, with the reason."""
    exclusions: list[tuple[int, list[str], str]] = field(default_factory=list)
    """Stored samples that are now marked as bad: id, exams, reason."""
    known: int = 0
    overruled: list[tuple[Sample, list[str]]] = field(default_factory=list)
    """Known samples with the exams that have since been corrected or excluded, and stay so."""
    rivals: list[tuple[Sample, int, list[str]]] = field(default_factory=list)
    """New samples that contradict a stored one of the same time: its id, and the exams."""
    reissues: list[tuple[Sample, int]] = field(default_factory=list)
    """New samples that are much like an excluded one, with its id."""


def match_samples(
    samples: Sequence[Sample], excluded: Iterable[ExcludedSample], stored: Iterable[CorrectedSample]
) -> SampleNews:
    at_time: dict[datetime | None, list[tuple[Facts, CorrectedSample]]] = defaultdict(list)
    for held in stored:
        at_time[held.versions[0].taken] += [(facts_of(version.values), held) for version in held.versions]
    news = SampleNews()
    for sample in _without_copies(samples):
        if sample.taken in at_time:
            _match_good(sample, at_time[sample.taken], news)
        elif sample.values:
            news.samples.append(sample)
    news.known = len(samples) - len(news.samples)
    for entry in excluded:
        good = [facts_of(sample.values) for sample in samples if sample.taken == entry.sample.taken]
        _match_bad(entry, at_time.get(entry.sample.taken, []), good, news)
    return news


def _without_copies(samples: Sequence[Sample]) -> Sequence[Sample]:
    """Equal rows of one file are separate samples; an equal row in another file is the same sample again."""
    if len({sample.file for sample in samples}) <= 1:
        return samples
    first_file: dict[tuple[datetime | None, Facts], str] = {}
    return [s for s in samples if first_file.setdefault((s.taken, facts_of(s.values)), s.file) == s.file]


def _match_good(sample: Sample, versions: list[tuple[Facts, CorrectedSample]], news: SampleNews) -> None:
    """A row that has gained results since the last export adds only those, so it cannot bring back a corrected one."""
    facts = facts_of(sample.values)
    same = [(version, held) for version, held in versions if _is_same_sample(facts, version)]
    # A mended row takes the place of one that was excluded whole; its one changed value alone would mislead.
    replaced = [held for version, held in same if not held.standing.values and _differing(facts, version)]
    same = [(version, held) for version, held in same if not any(held is other for other in replaced)]
    rest = facts.difference(*(version for version, _ in same))
    standing = (version if held.is_untouched else facts_of(held.standing.values) for version, held in same)
    overruled = (facts - rest).difference(*standing)
    if overruled:
        news.overruled.append((sample, sorted(exam for exam, _ in overruled)))
    if rest:
        exams = {exam for exam, _ in rest}
        # A second sample of the day stays whole, though it shares a value with the first.
        if any(exam in exams for version, _ in versions for exam, _ in version):
            exams = {exam for exam, _ in facts - overruled}
        news.samples.append(part_of(sample, exams))
        news.reissues += [(sample, held.id) for held in replaced[:1]]
        for held in {held.id: held for _, held in versions}.values():
            if differing := _differing(rest, facts_of(held.standing.values)):
                news.rivals.append((sample, held.id, differing))
                break


def _is_same_sample(one: Facts, other: Facts) -> bool:
    """A laboratory reissues a row with other columns, or with a value mended or rounded. Zeros agree by chance."""
    if one <= other or other <= one:
        return True
    values = dict(other)
    compared = [value == values[exam] for exam, value in one if exam in values and (value or values[exam])]
    return 2 * sum(compared) > len(compared)


def _differing(one: Facts, other: Facts) -> list[str]:
    """The exams that both have, with different values."""
    values = dict(other)
    return sorted(exam for exam, value in one if values.get(exam, value) != value)


def _match_bad(
    entry: ExcludedSample, versions: list[tuple[Facts, CorrectedSample]], good: list[Facts], news: SampleNews
) -> None:
    """A mark is obeyed once, so that importing it again does not undo a restoration."""
    rest = facts = facts_of(entry.sample.values)
    known = True
    for version, held in versions:
        if _differing(facts, version) or not _is_same_sample(facts, version):
            continue
        shared = facts & version
        replaced = frozenset().union(*(facts_of(old.values) for old, _ in held.replaced))
        unmarked = {exam for exam, _ in shared - replaced} - held.ever_excluded
        if unmarked and any(shared <= other for other in good):
            continue  # The files hold a good twin of it, which is the stored one.
        rest -= shared
        if unmarked:
            known = False
            held.ever_excluded |= unmarked
            news.exclusions.append((held.id, sorted(unmarked), entry.reason))
    if rest:
        news.excluded.append((part_of(entry.sample, (exam for exam, _ in rest)), entry.reason))
    elif known:
        news.known += 1
