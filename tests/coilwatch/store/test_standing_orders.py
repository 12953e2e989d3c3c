"""Whatever people do to a unit's record, an order stands until it is released, and an honest way out remains."""

from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

import coilwatch
from tests.ready_stores import empty_store_at
from tests.stores import STAMP

CLEAN = {"h2": 10, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0}
GASES = st.sampled_from(
    [
        {"h2": 900, "ch4": 210, "c2h6": 30, "c2h4": 340, "c2h2": 480},
        CLEAN,
        {"h2": 150, "ch4": 400, "c2h6": 120, "c2h4": 1200, "c2h2": 8},
        {**CLEAN, "c2h2": 230},
        {**CLEAN, "c2h4": 495},
    ]
)
TESTS = st.sampled_from(
    [
        ({"differential_relay": "tripped"}, None),
        ({"differential_relay": "normal"}, None),
        ({"bushing_power_factor": 3.5}, "H1"),
        ({"bushing_power_factor": 0.3}, "H1"),
        ({"tank_oil_level": "empty"}, None),
        ({"turns_ratio": 6}, None),
    ]
)
GOOD_TESTS = {"turns_ratio": 0.1, "winding_resistance": 0.2, "tank_oil_level": "normal", "differential_relay": "normal"}
WORK = [("repaired", "tap_changer"), ("repaired", "winding_insulation"), ("replaced", "bushing"), ("oil_treated", None)]
EVENTS = st.sampled_from([*WORK, ("switched_off", None), ("energised", None)])
DAYS_TO_RECOVER = 240


class Unit(RuleBasedStateMachine):
    """Entries are dated by a clock that starts years ago. It stops in time for the unit to recover by today."""

    def __init__(self):
        super().__init__()
        self.folder = TemporaryDirectory()
        self.local = Path(self.folder.name, "knowledge")
        self.store = empty_store_at(Path(self.folder.name, "fleet.db"))
        self.knowledge = coilwatch.load_knowledge()
        self.day = date.today() - timedelta(2000)
        self.owed = set()
        self.record(CLEAN)
        self.day += timedelta(50)

    def record(self, results, position=None, asset_id="T1"):
        options = {"taken": self.day, "position": position, "create": {}}
        return coilwatch.record_results(self.store, self.knowledge, asset_id, results, **options)

    def enter(self, kind, component=None):
        coilwatch.record_event(self.store, self.knowledge, "T1", kind, day=self.day, component=component)

    def show(self, asset_id="T1", as_of=None):
        return coilwatch.assess_stored(self.store, asset_id, self.knowledge, as_of)

    def needing_release(self, asset_id="T1"):
        return {each.order.key for each in self.show(asset_id).orders if each.order.ends_by == "release"}

    @rule(gases=GASES)
    def sample(self, gases):
        self.record(gases)

    @rule(test=TESTS)
    def make_a_test(self, test):
        self.record(*test)

    @rule(gases=GASES, days_late=st.sampled_from([0, 20]))
    def import_a_file(self, gases, days_late):
        reading = coilwatch.read_table([{"asset": "T1", "date": self.day - timedelta(days_late), **gases}])
        coilwatch.import_reading(self.store, reading, self.knowledge)

    @rule(event=EVENTS)
    def do_work(self, event):
        self.enter(*event)

    @rule(fields=st.sampled_from([{"tap_changer_oil": "communicating"}, {"fluid": "natural_ester"}, {"kv": 400}]))
    def edit(self, fields):
        coilwatch.edit_asset(self.store, self.knowledge, "T1", fields)

    @rule(gases=GASES)
    def merge(self, gases):
        name = f"Other {len(coilwatch.old_names(self.store))}"
        self.record(gases, asset_id=name)
        self.owed |= self.needing_release(name)
        coilwatch.merge_assets(self.store, self.knowledge, name, "T1", STAMP, accept_milder=True)

    @rule(closes=st.booleans())
    def acknowledge_or_close(self, closes):
        self.store.refresh("T1", self.knowledge)
        for item in self.store.list_work()[:1]:
            if closes:
                coilwatch.close_work(self.store, self.knowledge, item.id, STAMP, day=self.day)
            else:
                coilwatch.acknowledge_work(self.store, self.knowledge, item.id, date.today(), STAMP)

    @rule()
    def drop_the_rules_that_gave_the_orders(self):
        rules = {each.order.rule for each in self.show().orders}
        self.local.mkdir(exist_ok=True)
        for name in rules:
            (self.local / f"{name}.yaml").write_text(f"decision: {{rules: {{{name}: {{instructions: []}}}}}}")
        self.knowledge = coilwatch.load_knowledge(self.local)

    @rule(days=st.sampled_from([1, 30, 400]))
    def let_time_pass(self, days):
        self.day = min(self.day + timedelta(days), date.today() - timedelta(DAYS_TO_RECOVER))
        coilwatch.sweep(self.store, self.knowledge)

    @precondition(lambda self: self.owed)
    @rule()
    def release(self):
        if self.show(as_of=self.day).orders:
            coilwatch.release_instructions(self.store, self.knowledge, "T1", STAMP, day=self.day, despite_checks=True)
            assert self.show(as_of=self.day).instructions == []
            self.owed.clear()

    @precondition(lambda self: self.owed)
    @rule()
    def exclude_the_last_sample(self):
        coilwatch.exclude_results(self.store, self.knowledge, "T1", self.store.logbook("T1").samples[-1].id, STAMP)
        self.owed.clear()

    @invariant()
    def no_order_goes_without_a_release_or_an_exclusion(self):
        standing = self.needing_release()
        assert standing >= self.owed
        self.owed = standing

    def teardown(self):
        with self.folder, self.store:
            self.check_that_the_export_gives_the_same_answer()
            self.recover_by_honest_steps()
            self.check_that_the_export_gives_the_same_answer()

    def check_that_the_export_gives_the_same_answer(self):
        path = Path(self.folder.name, "fleet.csv")
        stored = self.show()
        coilwatch.export_store(self.store, path)
        exported = coilwatch.assess_fleet(coilwatch.read_files(path).fleet, self.knowledge)["T1"]
        for name in ("condition", "verdict", "action", "act_by", "instructions", "past_instructions"):
            assert getattr(exported, name) == getattr(stored, name)

    def recover_by_honest_steps(self):
        self.day += timedelta(1)
        for event in [("switched_off", None), *WORK]:
            self.enter(*event)
        self.day += timedelta(1)
        self.record({"bushing_power_factor": 0.3}, "H1")
        self.record(CLEAN | GOOD_TESTS)
        if instructions := self.show(as_of=self.day).instructions:
            self.record(dict.fromkeys(self.awaited_tests(), "normal") | CLEAN)
            assert all(each.ends_by == "release" or each.state == "ready" for each in instructions)
            coilwatch.release_instructions(self.store, self.knowledge, "T1", STAMP, day=self.day)
        self.enter("energised")
        for days in (7, 45, 60, 90):
            self.day += timedelta(days)
            self.record(CLEAN)
        recovered = self.show(as_of=self.day)
        assert (recovered.condition, recovered.instructions) == ("normal", [])

    def awaited_tests(self):
        checks = self.knowledge.decision.standing.checks.values()
        missing = {title for each in self.show(as_of=self.day).instructions for title in each.missing}
        return {exam for check in checks if check.title in missing for exam in check.exams} - GOOD_TESTS.keys()


TestUnit = Unit.TestCase
# Each step goes through the store, so shrinking a failure would take minutes.
TestUnit.settings = settings(
    max_examples=6, phases=[Phase.generate], stateful_step_count=10, suppress_health_check=list(HealthCheck)
)
