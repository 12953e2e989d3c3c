"""Short ways to assess a made-up asset."""

from datetime import date, datetime, time, timedelta

from engine.assess import assess
from engine.asset import Asset, History, Sample
from signatures.loader import build_knowledge, load_knowledge
from signatures.yaml_reader import read_text

AS_OF = date(2026, 6, 30)
QUIET_GAS = {"h2": 9, "ch4": 4, "c2h6": 3, "c2h4": 2, "c2h2": 0, "co": 150, "co2": 1400}
ARCING_GAS = {"h2": 900, "ch4": 210, "c2h6": 30, "c2h4": 340, "c2h2": 480}
LOW_OXYGEN = {"o2": 3000, "n2": 60000}


def knowledge_with(text):
    return build_knowledge([read_text(text, "local.yaml")])


def sample(days_ago=0, **values):
    return Sample(values, datetime.combine(AS_OF - timedelta(days_ago), time()))


def assessed(*samples, events=(), releases=(), knowledge=None, type="transformer", **nameplate):
    """Each of `samples` is a Sample, or a dict of results dated today."""
    history = History([each if isinstance(each, Sample) else sample(**each) for each in samples], list(events))
    history.releases += releases
    return assess(Asset("T1", type, nameplate), history, knowledge or load_knowledge(), AS_OF)


def score(assessment, fault_id):
    return next((fault.score for fault in assessment.faults if fault.id == fault_id), 0)


def fault(assessment, fault_id):
    return next(each for each in assessment.faults if each.id == fault_id)


def finding(assessment, exam):
    return next((each for each in assessment.findings if each.exam == exam), None)
