"""Draws a page in the app's layout, and builds the addresses that pages link to."""

import secrets
from datetime import date
from functools import cache
from typing import Any
from urllib.parse import urlencode

from fastapi import Request
from fastapi.responses import HTMLResponse, RedirectResponse
from jinja2 import Environment, PackageLoader, PrefixLoader

from coilwatch.fleet.last_results import expected_range
from coilwatch.intake.files.code_pages import CODE_PAGES
from coilwatch.web.guards.access import csrf_token
from coilwatch.web.guards.sub_path import within_app
from coilwatch.web.navigation import SECTIONS, section_of
from coilwatch.web.static_files import versioned
from coilwatch.web.wording import warning_text
from coilwatch.wording import at_position, counted
from reports.environment import make_environment
from reports.links import Links
from reports.summaries import part_text
from signatures.schema.assets import ServiceState
from signatures.schema.knowledge import Knowledge


def url(path: str, **query: object) -> str:
    """Return an address with its query, under the sub-path at which the app is served.

    An asset's id goes in the query, never the path, where a slash or `..` would not survive the browser.
    """
    given = {name: value for name, value in query.items() if value not in (None, "", [])}
    return within_app(f"{path}?{urlencode(given, doseq=True)}" if given else path)


def round_url(site: str, form: str, **query: object) -> str:
    """Return the address of a site's round. The empty name, which stands for the units without a site, is kept."""
    return f"{url('/round', form=form, **query)}&{urlencode({'site': site})}"


class AssetLinks(Links):
    """Makes the links to assets lead to the web app's pages."""

    def __init__(self, as_of: date | None = None) -> None:
        self._as_of = as_of

    def asset(self, asset_id: str) -> str:
        """Return the address of an asset's page, as of the same day as this one."""
        return url("/asset", id=asset_id, as_of=self._as_of)

    def section(self, asset_id: str, name: str) -> str:
        """Return the address of a tab of an asset's page."""
        return url("/asset", id=asset_id, tab=name, as_of=self._as_of)


class WebLinks(AssetLinks):
    """Makes all of a report's links lead to the web app's pages."""

    def __init__(
        self, knowledge: Knowledge, may_enter: bool, may_release: bool = False, as_of: date | None = None, tab: str = ""
    ) -> None:
        super().__init__(as_of)
        self._tab = tab
        self._knowledge, self._may_enter, self._may_release = knowledge, may_enter, may_release

    def work(self, item_id: int) -> str:
        """Return the address of a work item's page."""
        return url("/work/item", id=item_id)

    def release(self, asset_id: str) -> str | None:
        """Return the address of the release form, or None if the user may not release an instruction."""
        return url("/release", id=asset_id) if self._may_release else None

    def switching_off(self, asset_id: str) -> str | None:
        """Return the address of the form for events, set to switching off, or None if the user may enter nothing."""
        return self._service_form(asset_id, "off")

    def energising(self, asset_id: str) -> str | None:
        """Return the address of the form for events, set to energising, or None if the user may enter nothing."""
        return self._service_form(asset_id, "in_service")

    def _service_form(self, asset_id: str, state: ServiceState) -> str | None:
        kinds = (key for key, each in self._knowledge.events.items() if each.service == state and not each.starts_life)
        kind = next(kinds, None)
        return url("/asset/event", id=asset_id, event=kind) if self._may_enter else None

    def result(self, asset_id: str, sample_id: int | None, exam_id: str) -> str | None:
        """Return the address of the form that corrects a result. Who may release an instruction may do that too."""
        if sample_id is None or not self._may_release:
            return None
        return url("/asset/correct", id=asset_id, sample=sample_id, exam=exam_id, tab=self._tab)

    def limit(self, exam_id: str) -> str:
        """Return the address of an exam's limits."""
        return url("/limits", exam=exam_id)

    def exam(self, asset_id: str, exam_id: str) -> str | None:
        """Return the address of an exam's field on its entry form, or None if the user may not enter results."""
        form = self._knowledge.families[self._knowledge.exams[exam_id].family].form
        return f"{url('/asset/enter', id=asset_id, form=form)}#{exam_id}" if self._may_enter else None


@cache
def environment() -> Environment:
    """Return the Jinja environment, with the templates of both the reports and the app."""
    built = make_environment(PrefixLoader({"web": PackageLoader("coilwatch.web")}))
    built.globals.update(url=url, todays_links=AssetLinks(), new_key=lambda: secrets.token_urlsafe(12))
    built.filters.update(on_page=warning_text, part_text=part_text, at_position=at_position, counted=counted)
    built.globals.update(round_url=round_url, versioned=versioned, csrf_token=csrf_token, expected_range=expected_range)
    built.globals.update(top_bar=SECTIONS, section_of=section_of, code_pages=CODE_PAGES)
    return built


def render(request: Request, template: str, status: int = 200, **values: Any) -> HTMLResponse:
    """Return a page in the app's layout."""
    state = request.app.state.coilwatch
    shared = {"knowledge": state.knowledge, "knowledge_problem": state.live.problem, "user": request.state.user}
    route = request.scope.get("route")
    shared["here"] = route.path if route else ""
    html = environment().get_template(f"web/{template}").render({"problem": "", **shared, **values})
    return HTMLResponse(html.encode("utf-8", "replace"), status)


def redirect(address: str) -> RedirectResponse:
    """Send the browser on to another of the app's pages, given by its path or by `url`."""
    return RedirectResponse(within_app(address), 303)
