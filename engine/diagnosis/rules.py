"""Compiles the knowledge base into experta rules, which derive compound findings and match findings to signatures."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from engine.expert_system import ENGINE_LOCK, MATCH, NOT, Fact, Rule, W, engine_of
from engine.record.profile import Link, Signatures
from signatures.schema.base import GRADES


class OffNormal(Fact):  # type: ignore[misc]
    """`exam` has a grade of this `rank`."""


class Stated(Fact):  # type: ignore[misc]
    """A technician graded this compound `exam` after its parts were measured, so it is not derived."""


@dataclass(frozen=True, slots=True)
class Match:
    """A rule that fired: this off-normal exam is a feature of that fault."""

    exam: str
    rank: int
    link: Link


@dataclass(frozen=True, slots=True)
class Inference:
    ranks: dict[str, int]
    """Every off-normal exam, the derived ones included."""
    derivations: dict[str, str]
    """Derived exam -> the rule that gave it."""
    matches: list[Match]


def infer(signatures: Signatures, off_normal: Mapping[str, int], stated: frozenset[str]) -> Inference:
    """A run takes milliseconds, so findings that share no rule are run apart: their few combinations then cache."""
    with ENGINE_LOCK:
        rules = _rule_base(signatures)
        clusters: dict[str, list[tuple[str, int]]] = {}
        for exam, rank in sorted(off_normal.items()):
            clusters.setdefault(rules.cluster_of[exam], []).append((exam, rank))
        parts = [rules.run(cluster, tuple(findings), stated) for cluster, findings in clusters.items()]
    return Inference(
        {exam: rank for part in parts for exam, rank in part.ranks.items()},
        {exam: rule for part in parts for exam, rule in part.derivations.items()},
        [match for part in parts for match in part.matches],
    )


@lru_cache(maxsize=32)
def _rule_base(signatures: Signatures) -> "_RuleBase":
    return _RuleBase(signatures)


class _RuleBase:
    def __init__(self, signatures: Signatures) -> None:
        self._signatures = signatures
        self._fired: list[tuple[str, int, str | Link]] = []
        self._runs: dict[tuple[tuple[tuple[str, int], ...], frozenset[str]], Inference] = {}
        self.cluster_of = {exam: exam for exam in signatures.exams}
        for key, exam in signatures.exams.items():
            joined = {self.cluster_of[name] for name in (key, *exam.worst_of, *exam.all_of) if name in self.cluster_of}
            if len(joined) > 1:
                self.cluster_of = {name: key if old in joined else old for name, old in self.cluster_of.items()}
        self._engines: dict[str, Any] = {}

    def _engine_for(self, cluster: str) -> Any:
        """Return an engine with this cluster's rules alone, since a run takes time for every rule that it holds."""
        if cluster not in self._engines:
            self._engines[cluster] = engine_of(self._compile(cluster))
        return self._engines[cluster]

    def _compile(self, cluster: str) -> Iterator[Any]:
        for key, exam in self._signatures.exams.items():
            if self.cluster_of[key] != cluster:
                continue
            for part in exam.worst_of:
                yield self._derive(key, [part])
            if exam.all_of:
                yield self._derive(key, exam.all_of)
            for link in self._signatures.links.get(key, ()):
                yield Rule(OffNormal(exam=key, rank=MATCH.rank))(self._matcher(key, link))

    def _derive(self, compound: str, parts: list[str]) -> Any:
        def derive(engine: Any, **ranks: int) -> None:
            rank = min(ranks.values())
            given = " and ".join(f"{part} is {GRADES[ranks[f'rank{index}']]}" for index, part in enumerate(parts))
            self._fired.append((compound, rank, f"{given}, so {compound} is {GRADES[rank]}"))
            engine.declare(OffNormal(exam=compound, rank=rank))

        patterns = [OffNormal(exam=part, rank=f"rank{index}" << W()) for index, part in enumerate(parts)]
        return Rule(*patterns, NOT(Stated(exam=compound)))(derive)

    def _matcher(self, exam_id: str, link: Link) -> Callable[..., None]:
        def match(engine: Any, rank: int) -> None:
            self._fired.append((exam_id, rank, link))

        return match

    def run(self, cluster: str, findings: tuple[tuple[str, int], ...], stated: frozenset[str]) -> Inference:
        if (findings, stated) not in self._runs:
            self._fired.clear()
            engine = self._engine_for(cluster)
            engine.reset()
            engine.declare(
                *(Stated(exam=exam) for exam in stated), *(OffNormal(exam=exam, rank=rank) for exam, rank in findings)
            )
            engine.run()
            self._runs[findings, stated] = self._worst_firings(dict(findings))
        return self._runs[findings, stated]

    def _worst_firings(self, declared: dict[str, int]) -> Inference:
        """A compound exam can be derived at several grades; only its worst counts."""
        ranks = dict(declared)
        for exam, rank, _ in self._fired:
            ranks[exam] = max(rank, ranks.get(exam, 0))
        derivations, matches = {}, []
        for exam, rank, outcome in sorted(self._fired, key=str):
            if rank < ranks[exam]:
                continue
            if isinstance(outcome, Link):
                matches.append(Match(exam, rank, outcome))
            elif rank > declared.get(exam, 0):
                derivations[exam] = outcome
        return Inference(ranks, derivations, matches)
