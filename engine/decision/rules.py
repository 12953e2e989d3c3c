"""Compiles the decision rules of the knowledge base into experta rules, and runs them on facts."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field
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


@dataclass(slots=True)
class _Question:
    """One place in a tree of questions about facts. It asks only what the rules that may still fire need to know."""

    rules: list[DecisionRule]
    asked: frozenset[str] = frozenset()
    fact: str | None = field(init=False)
    """None at the end, where `fired` holds the answer."""
    branches: dict[Hashable, "_Question"] = field(default_factory=dict)
    fired: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        parts = [*(rule.when for rule in self.rules), *(part for rule in self.rules for part in rule.unless)]
        self.fact = next((name for part in parts for name in part if name not in self.asked), None)

    def after(self, name: str, value: Value) -> "_Question":
        """Return the next question, once a fact is known."""
        rules = [
            rule for rule in self.rules if name not in rule.when or applies({name: rule.when[name]}, {name: value})
        ]
        return _Question(rules, self.asked | {name})


class _RuleGroup:
    """Some rules, their experta engine, and its answers so far."""

    def __init__(self, rules: dict[str, DecisionRule]) -> None:
        self._rules = rules
        self._engine: Any = None
        self._fired: list[str] = []
        self._first: _Question | None = None
        tests: dict[str, list[list[str | bool] | Band]] = defaultdict(list)
        for rule in rules.values():
            for part in (rule.when, *rule.unless):
                for name, wanted in part.items():
                    tests[name].append(wanted)
        self._classifiers = {name: _classifier(wanted) for name, wanted in tests.items()}

    def run(self, facts: Facts) -> list[str]:
        """Return the rules that fire. A run takes milliseconds, so facts that no rule can tell apart share one."""
        question = self._first = self._first or self._answered(_Question(list(self._rules.values())), facts)
        while name := question.fact:
            answer = self._classifiers[name](facts[name])
            if answer not in question.branches:
                question.branches[answer] = self._answered(question.after(name, facts[name]), facts)
            question = question.branches[answer]
        return question.fired

    def _answered(self, question: _Question, facts: Facts) -> _Question:
        """Run the engine at the end of the tree. Mostly no rule is left, and the engine need not even be built."""
        if question.fact is None and question.rules:
            with ENGINE_LOCK:
                question.fired = self._run_engine(facts)
        return question

    def _run_engine(self, facts: Facts) -> list[str]:
        if self._engine is None:
            self._engine = engine_of(self._compile())
        self._fired = []
        self._engine.reset()
        tested = [name for name, classify in self._classifiers.items() if classify(facts[name]) is not None]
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
