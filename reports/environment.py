"""The Jinja environment of every page, with the filters that put numbers and dates into words."""

import re
from datetime import date
from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import BaseLoader, ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from engine import dates
from engine.assessment import parts_to_mention
from engine.life.selection import resolved_rul_signatures
from engine.wording import counted, figure, mid_sentence
from reports.changes import REASON_WORDS
from reports.charts.sparkline import sparkline
from reports.fleet import tally_table
from reports.instructions import (
    despite_text,
    ending_text,
    energised_text,
    further_checks,
    further_evidence,
    sentences_of,
    standing_text,
    tally_instructions,
    urgency_of,
)
from reports.money import money, rough_money
from reports.wording import event_title, formula, likelihood_text, plate_text
from rul_models.interface import Estimate
from rul_models.intervals import chance_text
from rul_models.intervals import figure as years_text
from rul_models.survival import HORIZON_YEARS
from signatures.schema.knowledge import Knowledge

CONDITIONS_WORST_FIRST = ("urgent", "alert", "watch", "unknown", "normal")
_STYLESHEETS = ("report.css", "asset/asset.css", "maintenance.css")


def make_environment(*extra_loaders: BaseLoader) -> Environment:
    environment = Environment(
        loader=ChoiceLoader([*extra_loaders, PackageLoader("reports")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        optimized=False,  # Folding constants costs a one-asset run more than it saves a fleet.
    )
    environment.filters.update(
        chance=chance_text,
        counted=counted,
        day=day,
        figure=figure,
        formula=formula,
        life_label=life_label,
        likelihood=likelihood_text,
        mid_sentence=mid_sentence,
        money=money,
        percent=percent,
        plate_text=plate_text,
        rough_money=rough_money,
        sentences=sentences_of,
        service_years=service_years,
        with_titles=with_titles,
        years=years,
    )
    environment.globals.update(
        conditions=CONDITIONS_WORST_FIRST,
        despite_text=despite_text,
        ending_text=ending_text,
        energised_text=energised_text,
        event_title=event_title,
        further_checks=further_checks,
        further_evidence=further_evidence,
        parts_to_mention=parts_to_mention,
        reason_words=REASON_WORDS,
        sparkline=sparkline,
        standing_text=standing_text,
        tally_instructions=tally_instructions,
        tally_table=tally_table,
        urgency_of=urgency_of,
    )
    return environment


_report_environment = cache(make_environment)


def render(template: str, **values: Any) -> Markup:
    """Return one of the reports' templates, filled in."""
    return Markup(_report_environment().get_template(template).render(**values))


@cache
def stylesheet() -> str:
    return "".join(files("reports").joinpath("templates", name).read_text(encoding="utf-8") for name in _STYLESHEETS)


def day(value: date | None) -> str:
    """Return a date that stays on one line."""
    return dates.day(value).replace(" ", "\u00a0") if value else "undated"


def percent(chance: float) -> str:
    return "<1\u00a0%" if chance < 0.01 else ">99\u00a0%" if chance > 0.99 else f"{100 * chance:.0f}\u00a0%"


def years(value: float | None, estimate: Estimate) -> str:
    return years_text(value, estimate.horizon_years)


def service_years(value: float | None) -> str:
    return f"over {HORIZON_YEARS:g}" if value is None else years_text(value)


def with_titles(rule: str, knowledge: Knowledge) -> str:
    """A fired rule, with its exams' titles in place of their ids."""
    exams = knowledge.exams
    return re.sub(r"\w+(?= is )", lambda word: f"“{exams[word[0]].title}”" if word[0] in exams else word[0], rule)


def life_label(signature_id: str, knowledge: Knowledge) -> str:
    """What a table calls the life that a RUL signature gives."""
    signature = resolved_rul_signatures(knowledge)[signature_id]
    return signature.label or signature.title
