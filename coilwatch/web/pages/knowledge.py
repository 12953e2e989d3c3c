"""Browsing the signatures, and writing local ones."""

from datetime import date
from pathlib import Path
from typing import Annotated, Literal

import yaml
from fastapi import APIRouter, Query, Request, Response

from coilwatch.errors import InputError
from coilwatch.knowledge.bundles import try_local_file
from coilwatch.knowledge.local import knowledge_folder, save_local_file
from coilwatch.store import NotFoundError
from coilwatch.web.access import CurrentUser, Form, needs
from coilwatch.web.rendering import render, see, url
from coilwatch.web.state import AppState
from engine.life.selection import resolved_rul_signatures
from signatures.schema.knowledge import Knowledge
from signatures.yaml_reader import KnowledgeError, read_text

router = APIRouter()

Section = Literal["faults", "rul_signatures"]
SignatureId = Annotated[str, Query(pattern=r"^([a-z][a-z0-9_.]{0,119})?$")]

_SAVED_BY = "# Saved by "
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
def signatures(request: Request, state: AppState) -> Response:
    records = {record.fault: record for record in state.store.accuracy()}
    return render(request, "knowledge.html", records=records, lives=resolved_rul_signatures(state.knowledge))


@router.get("/knowledge/signature")
@needs("viewer")
def signature(request: Request, state: AppState, section: Section, id: SignatureId) -> Response:
    knowledge = state.knowledge
    text = _as_yaml(knowledge, section, id)
    entry = knowledge.faults[id] if section == "faults" else resolved_rul_signatures(knowledge)[id]
    return render(request, "signature.html", section=section, id=id, entry=entry, text=text)


def _as_yaml(knowledge: Knowledge, section: Section, key: str) -> str:
    entry = getattr(knowledge, section).get(key)
    if entry is None:
        raise NotFoundError(f"there is no signature {key!r}")
    content = {section: {key: entry.model_dump(mode="json", by_alias=True, exclude_defaults=True)}}
    return yaml.safe_dump(content, sort_keys=False, allow_unicode=True, width=100, default_flow_style=None)


def _file_name(section: Section, key: str) -> str:
    """Sorts after other local files, so that what an engineer sees and saves here is what holds."""
    return f"web-{section}-{key}.yaml"


@router.get("/knowledge/edit")
@needs("engineer")
def edit_form(request: Request, state: AppState, section: Section, id: SignatureId = "") -> Response:
    saved: Path = knowledge_folder(state.live.local) / _file_name(section, id)
    if id and saved.is_file():
        text = saved.read_text(encoding="utf-8", errors="replace").partition(_SAVED_BY)[0]
    else:
        text = _as_yaml(state.knowledge, section, id) if id else _BLANKS[section]
    return render(request, "signature_editor.html", section=section, id=id, text=text)


@router.post("/knowledge/edit")
@needs("engineer")
def save(
    request: Request, state: AppState, user: CurrentUser, form: Form, section: Section, id: SignatureId = ""
) -> Response:
    text = form.get("text", "").replace("\r\n", "\n")
    try:
        document = read_text(text, "line")
        entries = document.content.get(section)
        if not isinstance(entries, dict) or len(entries) != 1 or (id and id not in entries):
            raise InputError(f"give one signature{f', {id},' if id else ''} under `{section}:`")
        (key,) = entries
        if not id and key in getattr(state.knowledge, section):
            raise InputError(f"there is already a signature {key}; edit that one, or choose another id")
        merged = try_local_file(_file_name(section, key), document, state.live.local)
        if key not in getattr(merged, section) and not id:
            raise InputError(f"{key} is empty")
        signed = f"{text.rstrip()}\n{_SAVED_BY}{' '.join(user.name.split())} on {date.today()}\n"
        save_local_file(_file_name(section, key), signed.encode(), state.live.local)
    except (InputError, KnowledgeError) as error:
        problem = str(error).replace("line:", "Line ")
        return render(request, "signature_editor.html", 422, section=section, id=id, text=text, problem=problem)
    state.sweeps.start(user.name)
    return see(
        url("/knowledge/signature", section=section, id=key) if key in getattr(merged, section) else "/knowledge"
    )
