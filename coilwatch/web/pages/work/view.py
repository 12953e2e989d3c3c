"""What the pages of work share: the list's filters, the sites, and the names to assign to."""

from typing import Annotated, Any, Literal

from markupsafe import Markup, escape
from pydantic import BaseModel, Field

from coilwatch.services.work.checks import LONGEST_NAME
from coilwatch.services.work.sites import site_names
from coilwatch.store.work_desk.lists import Show, WorkFilter, WorkSort
from coilwatch.web.state import ServerState
from signatures.schema.base import ProblemKind

AssetIds = Annotated[list[Annotated[str, Field(max_length=500)]], Field(max_length=500)]


class WorkView(BaseModel):
    """The filters, the order and the page that the list was asked for."""

    show: Show = "open"
    asset: AssetIds = []
    site: str = Field("", max_length=500)
    assignee: str = Field("", max_length=LONGEST_NAME)
    kind: ProblemKind | Literal[""] = ""
    search: str = Field("", max_length=200)
    sort: WorkSort = "priority"
    reverse: bool = False
    page: int = Field(1, ge=1, le=10**6)

    def wanted(self) -> WorkFilter:
        return WorkFilter(
            show=self.show,
            asset_ids=self.asset,
            site=self.site or None,
            assignee=self.assignee or None,
            kind=self.kind or None,
            search=self.search,
        )

    def chosen(self) -> dict[str, Any]:
        """Return what an address of the same list must hold."""
        return self.model_dump(include=set(WorkView.model_fields), exclude_defaults=True)


def site_menu(state: ServerState, chosen: str) -> Markup:
    """Return the menu of sites. A template would take a fifth of the page's time for some thousands."""
    options = ['<option value="">All sites</option>']
    for site in site_names(state.store):
        name = escape(site)
        options.append(f'<option value="{name}"{" selected" if site == chosen else ""}>{name}</option>')
    return Markup(f'<select name="site" aria-label="Site">{"".join(options)}</select>')


def people(state: ServerState) -> list[str]:
    """Return the names to suggest as an assignee: the users, and every crew that has been given work."""
    users = [name for name, _, disabled in state.accounts.users() if not disabled]
    by_spelling = {name.casefold(): name for name in (*state.store.work.assignees(), *users)}
    return sorted(by_spelling.values(), key=str.casefold)
