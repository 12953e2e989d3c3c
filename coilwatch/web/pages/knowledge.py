"""Browsing the signatures, and writing local ones."""

from typing import Annotated

import yaml
from fastapi import APIRouter, Query, Request, Response

from coilwatch.errors import InputError
from coilwatch.services.knowledge.signatures import Section, save_signature, saved_signature_text
from coilwatch.services.reporting.listings import signatures_listing
from coilwatch.store import NotFoundError
from coilwatch.web.downloads import Export, download
from coilwatch.web.guards.access import CurrentUser, Form, needs
from coilwatch.web.rendering import redirect, render, url
from coilwatch.web.state import AppState
from coilwatch.web.wording import problem_text
from engine.life.selection import resolved_rul_signatures
from signatures.schema.knowledge import Knowledge
from signatures.yaml_reader import KnowledgeError

router = APIRouter()

SignatureId = Annotated[str, Query(pattern=r"^([a-z][a-z0-9_.]{0,119})?$")]

_BLANKS = {
    "faults": """\
faults:
  oil_pump.my_fault:
    title: What is wrong
    description: What causes it, and what it leads to.
    severity: medium
    action: What to do.
    origin: {source: Our own records}
    features:
      pump_noise: {value: abnormal, effectiveness: medium}
""",
    "rul_signatures": """\
rul_signatures:
  our_survival:
    title: Survival of our transformers by age
    asset_type: transformer
    component: winding
    model: weibull
    based_on: survival_by_age
    origin: {source: Our own records}
    parameters: {shape: 3.5, scale_years: 70}
""",
}


@router.get("/knowledge")
@needs("viewer")
def signatures(request: Request, state: AppState, export: Export = "") -> Response:
    """List the fault and RUL signatures."""
    if export:
        return download(signatures_listing(state.knowledge, state.store.accuracy()), export)
    records = {record.fault: record for record in state.store.accuracy()}
    return render(request, "knowledge/knowledge.html", records=records, lives=resolved_rul_signatures(state.knowledge))


@router.get("/knowledge/signature")
@needs("viewer")
def signature(request: Request, state: AppState, section: Section, id: SignatureId) -> Response:
    """Show one signature in full."""
    knowledge = state.knowledge
    text = _as_yaml(knowledge, section, id)
    entry = knowledge.faults[id] if section == "faults" else resolved_rul_signatures(knowledge)[id]
    return render(request, "knowledge/signature.html", section=section, id=id, entry=entry, text=text)


def _as_yaml(knowledge: Knowledge, section: Section, key: str) -> str:
    entry = getattr(knowledge, section).get(key)
    if entry is None:
        raise NotFoundError(f"there is no signature {key!r}")
    content = {section: {key: entry.model_dump(mode="json", by_alias=True, exclude_defaults=True)}}
    return yaml.safe_dump(content, sort_keys=False, allow_unicode=True, width=100, default_flow_style=None)


@router.get("/knowledge/edit")
@needs("engineer")
def edit_form(request: Request, state: AppState, section: Section, id: SignatureId = "") -> Response:
    """Show the editor for a signature, or for a new one."""
    text = _BLANKS[section]
    if id:
        text = saved_signature_text(section, id, state.live.local) or _as_yaml(state.knowledge, section, id)
    return render(request, "knowledge/signature_editor.html", section=section, id=id, text=text)


@router.post("/knowledge/edit")
@needs("engineer")
def save(
    request: Request, state: AppState, user: CurrentUser, form: Form, section: Section, id: SignatureId = ""
) -> Response:
    """Save a signature and start a sweep, or show the editor again with the problem."""
    text = form.get("text", "").replace("\r\n", "\n")
    try:
        key = save_signature(text, section, user.name, replaces=id, local=state.live.local)
    except (InputError, KnowledgeError) as error:
        problem = problem_text(error).replace("line:", "Line ")
        return render(
            request, "knowledge/signature_editor.html", 422, section=section, id=id, text=text, problem=problem
        )
    state.sweeps.start(user.name)
    return redirect(url("/knowledge/signature", section=section, id=key) if key else "/knowledge")
