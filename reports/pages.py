"""Whole, self-contained pages."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache

from jinja2 import Environment, PackageLoader

from engine.assessment import Assessment
from reports.fleet import FleetRow, LeftOut
from reports.links import FLEET_PAGE, Links
from signatures.schema.knowledge import Knowledge


@cache
def _environment() -> Environment:
    return Environment(loader=PackageLoader("reports"), autoescape=True)


def asset_page(assessment: Assessment, knowledge: Knowledge) -> str:
    return _environment().get_template("asset_page.html").render(asset=assessment)


def fleet_pages(
    rows: Sequence[FleetRow], knowledge: Knowledge, as_of: date, warnings: Sequence[str], left_out: Sequence[LeftOut]
) -> Iterator[tuple[str, str]]:
    yield FLEET_PAGE, _environment().get_template("fleet_page.html").render(rows=rows, links=Links())
