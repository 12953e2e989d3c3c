"""Walks through a record in order, and keeps each instruction open until something ends it.

An order opens at the first moment at which a rule gives it, judged on what was known then. Only four things close it:
a good retest, a release, the loss of the result that it rests on, and a lapse. Only the turning points are judged.
"""

import heapq
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import partial
from itertools import count

from engine.assessment import InstructionState
from engine.decision.diagnose import DiagnosisJob, diagnose
from engine.decision.problems import reason_of_order
from engine.decision.signs_of_service import seems_to_run
from engine.orders import ON_GAS, Order, Release
from engine.record.case import Case, EarlierCases
from engine.record.moments import end_of, start_of
from engine.record.packed_visits import visits_from, visits_that_may_hold
from engine.record.released import KnownGas
from engine.record.work import Work
from engine.standing.checks import CheckState, checks_of
from engine.standing.citations import Citation, cite_at, find_again
from engine.standing.coverage import is_news_to
from engine.standing.gas_after_work import (
    EarlierGas,
    firings_after_work,
    firings_on_earlier_alarm,
    remember_gas,
    remember_released_gas,
)
from engine.standing.lapse import lapse_day
from engine.standing.open_orders import OpenOrder, givings_of, open_order, opened_on
from engine.standing.problems import add_gas_firing, add_order, gas_problem
from engine.standing.retests import is_retested, note_retests
from engine.standing.stops import instructions_to_show
from engine.standing.turning_points import measured_for, turning_points
from signatures.schema.gassing import LEVEL_RANK

_TICK = timedelta.resolution
_JUDGE, _TAKE_FROM_RECORD, _RELEASE, _WORK = range(4)
"""The order of the steps that share a moment."""


@dataclass(frozen=True, slots=True)
class EndedOrder:
    order: Order
    state: InstructionState
    ended: date
    release: Release | None = None


class Ledger:
    """The orders of one asset, as far as its record has been walked through."""

    def __init__(self, case: Case, shown: list[Order], releases: list[Release]) -> None:
        self.open: dict[tuple[str, str], OpenOrder] = {}
        self.ended: list[EndedOrder] = []
        self.checks: dict[tuple[str, str], list[CheckState]] = {}
        self.shown_as: dict[tuple[str, str], str] = {}
        """These two are of each order in force, as of the last call of `settle`."""
        self._whole = case
        self._cases: EarlierCases | None = None
        self._earlier_gas: EarlierGas | None = None
        self._once_shown: set[tuple[str, str]] = set()
        self._steps: list[tuple[datetime, int, int, date, Callable[[], None]]] = []
        self._awaited_releases: list[tuple[Release, Order]] = []
        self._early_releases: list[tuple[Release, Order]] = []
        self._numbers = count()
        self._judged: set[tuple[datetime, date]] = set()
        self._now = datetime.min
        self._plan_turning_points()
        for order in (order for order in shown if order.since <= case.as_of):
            self._plan_order_on_record(order)
        for release in (release for release in releases if release.date <= case.as_of):
            for order in release.orders:
                self._plan_release(release, order)

    def walk_through(self, day: date) -> None:
        """Take every step up to the end of a day."""
        not_yet_due = []
        while self._steps and self._steps[0][0] <= end_of(day) + _TICK:
            step = moment, _, _, due, take = heapq.heappop(self._steps)
            if due > day:
                not_yet_due.append(step)
            else:
                self._now = max(self._now, moment)
                take()
        for step in not_yet_due:
            heapq.heappush(self._steps, step)
        self._now = end_of(day) + _TICK

    def case_now(self, as_of: date) -> Case:
        """Return the case as it stands where the walk has got to."""
        self._cases = self._cases or EarlierCases(self._whole)
        return self._cases.before(self._now, as_of)

    def settle(self, job: DiagnosisJob) -> None:
        """Take note of a judgement of the case as it now stands, and add to its problems what is remembered."""
        job.case.seems_to_run = seems_to_run(job, self.open.values())
        self._note(job)
        in_force = [entry for entry in self.open.values() if entry.order.since <= job.case.as_of]
        self.checks = {entry.order.key: checks_of(entry, job) for entry in in_force}
        self.shown_as = instructions_to_show(in_force, job.case)
        for entry in in_force:
            add_order(job, entry, self.checks[entry.order.key], self.shown_as[entry.order.key])

    def lapse_days(self) -> list[date]:
        """Return the days on which open orders lapse, unless something else happens first."""
        return [day for entry in self.open.values() if (day := lapse_day(entry, self._whole))]

    def _plan(self, moment: datetime, kind: int, due: date, take: Callable[[], None]) -> None:
        heapq.heappush(self._steps, (moment, kind, next(self._numbers), due, take))

    def _plan_judgement(self, before: datetime, as_of: date) -> None:
        if (before, as_of) not in self._judged and as_of <= self._whole.as_of:
            self._judged.add((before, as_of))
            self._plan(before, _JUDGE, as_of, lambda: self._note(self._judge(as_of)))

    def _plan_judgement_after(self, moment: datetime) -> None:
        self._plan_judgement(moment + _TICK, moment.date())

    def _plan_turning_points(self) -> None:
        case = self._whole
        for moment in turning_points(case):
            self._plan_judgement_after(moment)
        for moment, _ in case.service.changes if case.service.is_dated else ():
            self._plan_judgement_after(moment)
        for inspection in (each for each in case.inspections if each.confirmed):
            self._plan_judgement(start_of(inspection.date), inspection.date)
        for work in case.record.work:
            if not work.outdates.isdisjoint(case.knowledge.gas.fault_gases):
                self._plan(work.moment, _WORK, work.event.date, partial(self._before_work, work))

    def _judge(self, as_of: date) -> DiagnosisJob:
        case = self.case_now(as_of)
        case.record.series = None  # A logger's series has no turning points, and is judged only as of today.
        return diagnose(case)

    def _note(self, job: DiagnosisJob) -> None:
        """Open the orders that a judgement gives, and close those that it shows to have ended."""
        self._hold_earlier_gas(job)
        givings = givings_of(job)
        for key, giving in givings.items():
            self._release_before_news(key, giving.citations)
        for key, entry in list(self.open.items()):
            entry.giving = None
            if entry.order.ends_by == "retest":
                note_retests(entry, job.views)
            if key in givings:
                entry.give_again(givings[key], job.case)
            elif entry.order.ends_by == "retest" and is_retested(entry, job.views):
                self._close(entry, "retested", _day_of_retest(entry, job))
            elif (day := lapse_day(entry, self._whole)) and day <= job.case.as_of:
                self._close(entry, "lapsed", day)
        for key in (key for key in givings if key not in self.open):
            self.open[key] = open_order(givings[key], job.case)
            self.open[key].may_lapse = key not in self._once_shown
        self._plan_next_looks()

    def _close(self, entry: OpenOrder, state: InstructionState, day: date, release: Release | None = None) -> None:
        del self.open[entry.order.key]
        self._once_shown.discard(entry.order.key)
        self.ended.append(EndedOrder(entry.order, state, day, release))

    def _plan_next_looks(self) -> None:
        """Plan a judgement wherever something that is open could end: at its next retest, or at its lapse."""
        awaited = {self._earlier_gas.gas} if self._earlier_gas and not self._earlier_gas.is_over else set()
        for entry in self.open.values():
            if entry.order.ends_by == "retest":
                awaited.update(*(measured_for(self._whole.profile, exam_id) for exam_id, _ in entry.citations))
            if (day := lapse_day(entry, self._whole)) and end_of(day) >= self._now:
                self._plan_judgement_after(end_of(day))
        if awaited and (moment := _next_result(self._whole, awaited, self._now)):
            self._plan_judgement_after(moment)

    def _plan_order_on_record(self, order: Order) -> None:
        """An order that was shown stands for as long as the results that it rests on are on record."""
        places = [find_again(self._whole, result) for result in order.results]
        gone = [result for result, place in zip(order.results, places, strict=True) if not (place and place[1])]
        # A rate needs all the results of its test and part.
        broken = {(result.exam, result.position) for result in gone}
        citations = [at[0] for at in places if at and (at[0].result.exam, at[0].result.position) not in broken]
        moment = max((citation.moment for citation in citations), default=start_of(order.since))
        # A rise of gas needs all its samples. A failed test needs only one of the parts that failed it.
        tests = {result.finding or result.exam for result in order.results}
        has_every_test = tests == {citation.test[0] for citation in citations}
        if len(citations) == len(places) or (has_every_test and order.subject != ON_GAS):
            self._plan_judgement_after(moment)
            self._plan(moment + _TICK, _TAKE_FROM_RECORD, moment.date(), partial(self._adopt, order, citations, moment))
        else:
            self._plan(end_of(order.since), _TAKE_FROM_RECORD, order.since, partial(self._keep_from_lapsing, order))

    def _adopt(self, order: Order, citations: list[Citation], moment: datetime) -> None:
        if self._was_released_early(order):
            return
        self._release_before_news(order.key, citations)
        if order.key not in self.open:
            self.open[order.key] = opened_on(order, citations, moment)
        entry = self.open[order.key]
        if order.since <= entry.order.since:
            entry.order = order
        entry.is_on_record, entry.may_lapse = True, False
        self._plan_next_looks()

    def _keep_from_lapsing(self, order: Order) -> None:
        """The result that an order was shown for has gone. If other results give it, it is still no old history."""
        self._once_shown.add(order.key)
        if order.key in self.open:
            self.open[order.key].may_lapse = False

    def _plan_release(self, release: Release, order: Order) -> None:
        """A release takes effect just after the last result that the engineer had, so it covers none that came late."""
        released_at = self._whole.record.order.of_event(release) if release.entered else end_of(release.date)
        citations = []
        for result in order.results:
            place, is_unchanged = find_again(self._whole, result) or (None, True)
            citations.append((place or cite_at(result, min(result.taken, released_at)), is_unchanged))
        moment = max((citation.moment for citation, _ in citations), default=released_at)
        self._plan_judgement_after(moment)
        self._awaited_releases.append((release, order))
        answered = [citation for citation, is_unchanged in citations if is_unchanged or order.subject == ON_GAS]
        self._plan(
            moment + _TICK, _RELEASE, release.date, partial(self._release, release, order, answered, released_at)
        )

    def _release_before_news(self, key: tuple[str, str], citations: list[Citation]) -> None:
        """Let a release end the old order before results that its engineer never had, so that they open a new one."""
        for release, order in [each for each in self._awaited_releases if each[1].key == key]:
            entry = self.open.get(key)
            news = [each for each in citations if is_news_to(release, order, each.result, self._whole)]
            if any(entry is None or entry.goes_beyond(citation, self._whole) for citation in news):
                self._awaited_releases.remove((release, order))
                self._early_releases.append((release, order))
                self.open.setdefault(key, opened_on(order, [], self._now))
                self._close(self.open[key], "released", release.date, release)

    def _was_released_early(self, shown: Order) -> bool:
        """Return True for the record of an order that news has already ended, since results of one day can tie."""
        return any(
            (order.key, order.since) == (shown.key, shown.since)
            and not any(is_news_to(release, order, result, self._whole) for result in shown.results)
            for release, order in self._early_releases
        )

    def _release(self, release: Release, order: Order, answered: list[Citation], released_at: datetime) -> None:
        if (release, order) not in self._awaited_releases:
            return
        self._awaited_releases.remove((release, order))
        entry = self.open.get(order.key)
        if entry is None:
            return
        self._close(entry, "released", release.date, release)
        if not entry.was_given:
            return
        released = self._whole.released
        if order.subject == ON_GAS:
            released.gas = _known_gas(answered, release)
            self._hold_released_gas(entry, max(released_at, released.gas.until + _TICK))
        elif not order.results:
            released.rules[entry.rule] = release
        for citation in answered if order.subject != ON_GAS else ():
            if citation.result.origin == "inspection":
                released.inspections.append(citation.result)
            else:
                released.findings[citation.test] = citation.moment, release
        self._plan_next_looks()

    def _hold_released_gas(self, entry: OpenOrder, released_at: datetime) -> None:
        if entry.peak_ppm:
            self._earlier_gas = remember_released_gas(entry, released_at, self._earlier_gas, self._whole)
        self._whole.levels_before_treatment.clear()

    def _before_work(self, work: Work) -> None:
        """Remember the gas problem that work is about to take out of view."""
        job = self._judge(work.event.date)
        self.settle(job)
        problem, measures = gas_problem(job), job.diagnosis.evidence.measures
        if problem is None or not measures:
            return
        self._earlier_gas = remember_gas(problem, work.moment, self._earlier_gas)
        self._earlier_gas.is_cured |= not work.remedies.isdisjoint(job.case.knowledge.gas.fault_gases)
        levels = self._whole.levels_before_treatment
        for key, state in measures.items():
            levels[key] = max(state.level, levels.get(key, "typical"), key=LEVEL_RANK.__getitem__)
        if self._earlier_gas.is_cured:
            levels.clear()
        self._plan_next_looks()

    def _hold_earlier_gas(self, job: DiagnosisJob) -> None:
        evidence, earlier = job.diagnosis.evidence, self._earlier_gas
        if not evidence.measures:
            return
        firings = firings_after_work(evidence, earlier) if earlier and not earlier.is_over else []
        if earlier and not earlier.is_over:
            earlier.is_over = not firings
        if earlier and not earlier.is_cured and _is_remembered(earlier, job.case):
            firings += firings_on_earlier_alarm(evidence, earlier, treated=True)
        elif earlier is None or earlier.is_over:
            self._whole.levels_before_treatment.clear()
        for firing in firings:
            add_gas_firing(job, firing, earlier.fault if earlier else None)
        for entry in (entry for entry in self.open.values() if earlier is None and _is_recent_gas(entry, job)):
            order, reasons = entry.order, [reason_of_order(entry.order)]
            alarm = EarlierGas(order.condition, reasons, order.fault, "", entry.opened, "fast", order.instruction)
            for firing in firings_on_earlier_alarm(evidence, alarm, treated=False):
                add_gas_firing(job, firing, order.fault)


def _is_recent_gas(entry: OpenOrder, job: DiagnosisJob) -> bool:
    """Without an end, a rule about an earlier alarm would give its own order again, and keep it from lapsing."""
    held_days = job.case.knowledge.gas.gassing.falls.held_days
    return bool(entry.peak_ppm) and (job.case.as_of - entry.worsened.date()).days <= held_days


def _is_remembered(earlier: EarlierGas, case: Case) -> bool:
    return (case.as_of - earlier.work_at.date()).days <= case.knowledge.gas.gassing.falls.remembered_days


def _known_gas(citations: list[Citation], release: Release) -> KnownGas:
    ppm: dict[str, float] = {}
    for result in (citation.result for citation in citations):
        ppm[result.exam] = max(float(result.value), ppm.get(result.exam, 0))
    return KnownGas(max((citation.moment for citation in citations), default=datetime.min), ppm, release)


def _day_of_retest(entry: OpenOrder, job: DiagnosisJob) -> date:
    return max(
        (each.retested_at.date() for each in entry.citations.values() if each.retested_at), default=job.case.as_of
    )


def _next_result(case: Case, exams: set[str], start: datetime) -> datetime | None:
    """Return the moment of the next result of any of these exams. A monitor's day counts once, at its end."""
    moments = []
    for record in (case.record, *(part.record for part in case.parts)):
        if not any(record.latest[exam_id][-1].when >= start for exam_id in exams & record.latest.keys()):
            continue
        later = visits_that_may_hold(visits_from(record.visits, start), *exams)
        visit = next(each for each in later if not exams.isdisjoint(each.values))
        is_reading = all(sample.source == "monitor" for sample in visit.samples)
        moments.append(end_of(visit.when.date()) if is_reading else visit.when)
    return min(moments, default=None)
