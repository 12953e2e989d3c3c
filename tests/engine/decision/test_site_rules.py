"""A site adds, changes and removes decision rules in its own YAML, and its format 1 policy keeps its effect."""

import os
import shutil
import subprocess
import sys
from datetime import timedelta
from pathlib import Path
from typing import get_args

import pytest

from engine.asset import Event
from signatures import loader
from signatures.facts import asset_facts, subject_facts
from signatures.loader import load_knowledge
from signatures.schema.decision import Subject
from signatures.yaml_reader import KnowledgeError
from tests.assessing import ARCING_GAS, AS_OF, QUIET_GAS, assessed, knowledge_with, sample
from tests.cli import coilwatch, coilwatch_json

WET_AND_CRITICAL = """
decision:
  instructions:
    call_the_plant: {title: Call the plant, text: Tell the plant's shift leader today.}
  rules:
    wet_and_critical:
      title: A critical unit is wet
      when: {criticality: [critical], value.water: {above: 20}, grade.breakdown_voltage: [abnormal, unacceptable]}
      unless: [{site: [Spares]}]
      condition: urgent
      instructions: [no_overload, call_the_plant]
      action: "{evidence} Bring the drying rig."
      retest_days: 2
"""


def test_a_site_adds_a_rule_with_several_conditions_without_code():
    Path("rules.yaml").write_text(WET_AND_CRITICAL, encoding="utf-8")
    Path("lab.csv").write_text(
        "asset,date,site,criticality,water,breakdown_d877\n"
        "all,2026-06-01,North,critical,25,20\n"
        "dry,2026-06-01,North,critical,15,20\n"
        "minor,2026-06-01,North,low,25,20\n"
        "spare,2026-06-01,Spares,critical,25,20\n",
        encoding="utf-8",
    )
    arguments = "assess", "lab.csv", "--knowledge", "rules.yaml", "--as-of", "2026-06-01"
    first, *others = coilwatch_json(*arguments)["assets"]
    assert (first["id"], first["condition"], first["retest_date"]) == ("all", "urgent", "2026-06-03")
    assert [each["id"] for each in first["instructions"]] == ["no_overload", "call_the_plant"]
    assert first["action"].endswith("Bring the drying rig.")
    assert first["rules"][0]["id"] == "wet_and_critical"
    assert {each["condition"] for each in others} == {"watch"}
    printed = coilwatch(*arguments).stdout
    assert printed.index("Tell the plant's shift leader") < printed.index("Verdict")


def test_a_site_changes_and_removes_shipped_rules():
    old_gas = sample(400, **QUIET_GAS | {"c2h2": 9}), QUIET_GAS | {"c2h2": 9}
    stricter = knowledge_with("decision: {rules: {old_acetylene: {condition: alert}}}")
    without = knowledge_with("decision: {rules: {old_acetylene: null, acetylene_was_raised: null}}")
    conditions = [assessed(*old_gas, knowledge=each).condition for each in (None, stricter, without)]
    assert conditions == ["watch", "alert", "normal"]


def test_a_site_rule_never_takes_an_idle_unit_out_of_service():
    rule = "{title: Noise, when: {grade.pump_noise: [abnormal]}, condition: alert, instructions: [take_out_of_service]}"
    knowledge = knowledge_with(f"decision: {{rules: {{noise: {rule}}}}}")
    assessment = assessed({"pump_noise": "noisy"}, knowledge=knowledge, in_service=False)
    assert [each.id for each in assessment.instructions] == ["do_not_energise"]


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("when: {acetylene.levle: [high]}, condition: alert", "did you mean `acetylene.level`"),
        ("when: {acetylene.level: [hihg]}, condition: alert", "did you mean `high`"),
        ("when: {value.water: [wet]}, condition: alert", "is a number"),
        ("when: {gas.gassing: {from: 2}}, condition: alert", "list of words"),
        ("when: {fault.severity: [high]}, condition: alert", "no fact for a rule about asset"),
        ("when: {voltage: {from: 2}}, condition: alert", "no nameplate field"),
        ("when: {kv: {from: 2}}", "give a `condition`"),
        ("condition: alert", "at least one fact"),
        ("when: {kv: {from: 2}}, condition: alert, instructions: [run]", "no instruction `run`"),
        ("when: {kv: {from: 2}}, condition: alert, action: '{secret}'", "no placeholder"),
        ("when: {kv: {from: 2}}, condition: alert, instead_of: [mine]", "in a circle"),
        ("about: each_problem, condition: alert", "cannot change the condition"),
    ],
)
def test_a_mistake_in_a_rule_names_its_file_and_line(rule, message):
    with pytest.raises(KnowledgeError, match=rf"local.yaml:3: .*{message}"):
        knowledge_with(f"decision:\n  rules:\n    mine: {{title: Mine, {rule}}}")


def test_kb_check_catches_a_misspelt_fact_in_the_master(tmp_path):
    product = tmp_path / "product"
    shutil.copytree(loader.MASTER_FOLDER.parent, product / "signatures")
    rules = product / "signatures" / "master" / "decision_gas.yaml"
    rules.write_text(rules.read_text().replace("acetylene.reading_level", "acetylene.reading_levle"))
    Path("coilwatch-knowledge").mkdir()
    Path("coilwatch-knowledge/site.yaml").write_text("decision: {rules: {old_acetylene: {retest_days: 90}}}")
    search_path = os.pathsep.join([str(product), str(loader.MASTER_FOLDER.parents[1])])
    done = subprocess.run(
        [sys.executable, "-m", "coilwatch", "kb", "check"],
        env=os.environ | {"PYTHONPATH": search_path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2
    assert "decision_gas.yaml" in done.stderr
    assert "acetylene.reading_level" in done.stderr


@pytest.mark.parametrize("about", get_args(Subject))
def test_the_engine_can_read_every_declared_fact(about):
    facts = subject_facts(load_knowledge(), about) or asset_facts(load_knowledge())
    wanted = [name for name, fact in facts.items() if fact.of in ("", "acetylene", "gas_relay", "oil.arcing")]
    never = "".join(f"\n        - {{{name}: [unknown], asset: [another]}}" for name in wanted)
    gives = "retest_days: 2" if about in ("each_problem", "all_clear") else "condition: watch\n      retest_days: 2"
    knowledge = knowledge_with(
        f"decision:\n  rules:\n    mine:\n      title: Mine\n      about: {about}\n      {gives}\n"
        f"      when: {{asset: [T1]}}\n      unless:{never}"
    )
    samples = [sample(20, **ARCING_GAS, gas_relay="tripped", fan_running="abnormal"), sample(2, **QUIET_GAS)]
    events = [Event("oil_treated", AS_OF - timedelta(10)), Event("repaired", AS_OF - timedelta(10), component="fan")]
    result = assessed(*samples[about == "all_clear" :], events=events, knowledge=knowledge)
    assert result.retest_date <= AS_OF


def test_removing_a_fault_that_a_shipped_rule_names_is_allowed():
    knowledge = knowledge_with("format: 1\nfaults: {oil.stray_gassing: null}")
    assert assessed(ARCING_GAS, knowledge=knowledge).condition == "urgent"


@pytest.mark.parametrize(
    ("policy", "results", "shipped", "local"),
    [
        ("ranking: {finding_conditions: {marginal: alert}}", {"tank_leakage": "marginal"}, "watch", "alert"),
        ("ranking: {finding_conditions: {marginal: normal}}", {"tank_leakage": "marginal"}, "watch", "normal"),
        (
            "ranking: {conditions: [{condition: urgent, severity: medium, score: 0.5, grade: abnormal}]}",
            {"pump_leakage": "abnormal"},
            "watch",
            "urgent",
        ),
        (
            "ranking: {conditions: [{condition: watch, severity: high, score: 0.5, grade: abnormal},"
            " {condition: urgent, severity: low, score: 0.5, grade: abnormal}]}",
            {"tank_oil_level": "low"},
            "alert",
            "watch",
        ),
        ("gas: {conditions: [{status: 3, condition: alert}]}", QUIET_GAS | {"c2h6": 45}, "normal", "alert"),
        (
            "gas: {conditions: [{status: 3, only_gases: [c2h6], condition: watch}, {status: 3, condition: urgent}]}",
            QUIET_GAS | {"c2h6": 45},
            "normal",
            "watch",
        ),
    ],
)
def test_policy_in_format_1_keeps_its_effect(policy, results, shipped, local):
    assert assessed(results).condition == shipped
    assert assessed(results, knowledge=knowledge_with(f"format: 1\n{policy}")).condition == local


def test_format_1_gas_settings_move_to_their_new_places():
    text = "gas: {steady_days: 200, vanishing: {share_of_extreme: 0.4, fall: 5, within_days: 90, monitor_gap_days: 3}}"
    gassing = knowledge_with(text).gas.gassing
    assert (gassing.tests["active"].look_back_days, gassing.slips.factor, gassing.falls.remembered_days) == (200, 5, 90)


def test_a_mistake_in_format_1_policy_names_its_line():
    with pytest.raises(KnowledgeError, match=r"local.yaml:2: gas.conditions.0.condition"):
        knowledge_with("gas:\n  conditions: [{status: 3, condition: awful}]")


@pytest.mark.parametrize(
    "removal",
    [
        "exams: {pressure_relief: null}\nfaults: {tank.overpressure: null}",
        "exams: {oil_flow: null}\nfaults: {radiator.blocked: {features: {oil_flow: null}}}",
        "exams: {excitation_current: null}\nfaults: {winding.shorted_turns: {features: {excitation_current: null}}}",
        "exams: {turns_ratio_measured: null, turns_ratio: {calculation: null}}",
    ],
)
def test_a_format_1_file_may_remove_an_exam_that_newer_entries_name(removal):
    assert assessed(ARCING_GAS, knowledge=knowledge_with(f"format: 1\n{removal}")).condition == "urgent"
