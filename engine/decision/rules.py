"""Compiles the decision rules of the knowledge base into experta rules, and runs them on facts."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import lru_cache
from graphlib import TopologicalSorter
from math import inf, nextafter
from typing import Any

from engine.expert_system import ENGINE_LOCK, NOT, Fact, P, Rule, engine_of
from signatures.schema.base import Band, Value, When, applies
from signatures.schema.decision import DecisionRule, Subject
from signatures.schema.knowledge import Knowledge

Facts = Mapping[str, Value]
"""A fact's name -> its value. It answers None for a fact that is not known."""


class Known(Fact):  # type: ignore[misc]
    """The fact `name` has this `value`."""


class Fired(Fact):  # type: ignore[misc]
    """This `rule` has fired."""


class Blocked(Fact):  # type: ignore[misc]
    """An entry under this `rule`'s `unless` holds."""


def fired_rules(knowledge: Knowledge, subject: Subject, facts: Facts) -> list[str]:
    """Return the ids of the rules about this subject that fire on these facts, in the order of the knowledge base."""
    fired = [key for group in _rule_groups(knowledge)[subject] for key in group.run(facts)]
    return sorted(fired, key=rule_order(knowledge).__getitem__)


@lru_cache(maxsize=8)
def rule_order(knowledge: Knowledge) -> dict[str, int]:
    """Return each rule's place in the knowledge base."""
    return {key: index for index, key in enumerate(knowledge.decision.rules)}


@lru_cache(maxsize=8)
def _rule_groups(knowledge: Knowledge) -> dict[Subject, list["_RuleGroup"]]:
    """Group the rules by the topics of their facts. A small group sees few distinct cases, so it caches well."""
    rules = knowledge.decision.rules
    group_of: dict[str, Hashable] = {key: (rule.about, _topics(rule)) for key, rule in rules.items()}
    for key, rule in rules.items():
        linked = {group_of[other] for other in rule.instead_of if other in rules}
        group_of = {name: group_of[key] if group in linked else group for name, group in group_of.items()}
    members: dict[Hashable, dict[str, DecisionRule]] = defaultdict(dict)
    for key, rule in rules.items():
        members[group_of[key]][key] = rule
    groups: dict[Subject, list[_RuleGroup]] = defaultdict(list)
    for group in members.values():
        groups[next(iter(group.values())).about].append(_RuleGroup(group))
    return groups


def _topics(rule: DecisionRule) -> frozenset[str]:
    return frozenset(name.partition(".")[0] for name in rule.facts if "." in name)


class _RuleGroup:
    """Some rules, their experta engine, and its answers so far."""

    def __init__(self, rules: dict[str, DecisionRule]) -> None:
        self._rules = rules
        self._engine: Any = None
        self._fired: list[str] = []
        self._answers: dict[tuple[Hashable, ...], list[str]] = {}
        tests: dict[str, list[list[str | bool] | Band]] = defaultdict(list)
        for rule in rules.values():
            for part in (rule.when, *rule.unless):
                for name, wanted in part.items():
                    tests[name].append(wanted)
        self._classifiers = [(name, _classifier(wanted)) for name, wanted in tests.items()]

    def run(self, facts: Facts) -> list[str]:
        """Return the rules that fire. A run takes milliseconds, so facts that no rule can tell apart share one."""
        case = tuple([classify(facts[name]) for name, classify in self._classifiers])
        fired = self._answers.get(case)
        if fired is None:
            with ENGINE_LOCK:
                fired = self._answers[case] = self._run_engine(facts) if self._may_fire(facts) else []
        return fired

    def _may_fire(self, facts: Facts) -> bool:
        """Return False if no rule's conditions hold, as is usual. The engine need then not even be built."""
        known = {name: facts[name] for name, _ in self._classifiers}
        return any(applies(rule.when, known) for rule in self._rules.values())

    def _run_engine(self, facts: Facts) -> list[str]:
        if self._engine is None:
            self._engine = engine_of(self._compile())
        self._fired = []
        self._engine.reset()
        tested = [name for name, classify in self._classifiers if classify(facts[name]) is not None]
        self._engine.declare(*(Known(name=name, value=_declared(facts[name])) for name in tested))
        self._engine.run()
        return self._fired

    def _compile(self) -> Iterator[Any]:
        """Yield experta rules. Exceptions fire first, and each rule fires before those that it replaces."""
        replaced = {key: [name for name in rule.instead_of if name in self._rules] for key, rule in self._rules.items()}
        last_first = list(TopologicalSorter(replaced).static_order())
        for salience, key in enumerate(last_first):
            rule = self._rules[key]
            absent = [Fired(rule=other) for other, names in replaced.items() if key in names]
            if rule.unless:
                absent.append(Blocked(rule=key))
            for exception in rule.unless:
                yield Rule(*_patterns(exception), salience=len(last_first))(self._blocker(key))
            yield Rule(*_patterns(rule.when), *map(NOT, absent), salience=salience)(self._recorder(key))

    def _blocker(self, key: str) -> Callable[[Any], None]:
        def block(engine: Any) -> None:
            engine.declare(Blocked(rule=key))

        return block

    def _recorder(self, key: str) -> Callable[[Any], None]:
        is_asked_for = bool(self._rules[key].instead_of)

        def record(engine: Any) -> None:
            self._fired.append(key)
            if is_asked_for:
                engine.declare(Fired(rule=key))

        return record


def _declared(value: Value) -> float | str | bool:
    return "unknown" if value is None else value


def _patterns(when: When) -> list[Any]:
    return [Known(name=name, value=P(_predicate(wanted))) for name, wanted in when.items()]


def _predicate(wanted: list[str | bool] | Band) -> Callable[[float | str | bool], bool]:
    if isinstance(wanted, Band):
        return lambda value: not isinstance(value, str) and wanted.holds(value)
    return lambda value: value in wanted


def _classifier(tests: list[list[str | bool] | Band]) -> Callable[[Value], Hashable]:
    """Return a function that gives one answer for all the values that these tests treat alike.

    The answer is None for a word that no test names.
    """
    bands = [test.closed for test in tests if isinstance(test, Band)]
    edges = sorted({edge for least, greatest in bands for edge in (least, nextafter(greatest, inf))})
    word_lists = [test for test in tests if not isinstance(test, Band)]
    classes: dict[Value, Hashable] = {
        word: tuple(word in words for words in word_lists) for words in word_lists for word in words
    }
    classes[None] = classes.get(_declared(None))

    def classify(value: Value) -> Hashable:
        if value is None or isinstance(value, str):
            return classes.get(value)
        return bisect_right(edges, value)

    return classify if edges else classes.get
