"""Fault diagnosis and remaining life for power transformers.

`__all__` is the public API; every other module is internal. Names load on first use, which keeps start-up quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from coilwatch.version import __version__

if TYPE_CHECKING:
    from coilwatch.errors import InputError
    from coilwatch.example.fleet import example_fleet
    from coilwatch.fleet import Fleet
    from coilwatch.fleet.checks import DataWarning
    from coilwatch.fleet.outcomes import NotAssessed
    from coilwatch.fleet.work import WorkItem
    from coilwatch.hints import Hint
    from coilwatch.intake import Reading, ReadOptions, read_files, read_table
    from coilwatch.knowledge.bundles import export_bundle, import_bundle
    from coilwatch.knowledge.local import load_knowledge
    from coilwatch.knowledge.saved_fits import save_fit, save_fleet_priors
    from coilwatch.output.export import write_export
    from coilwatch.output.fleet_assessment import FleetAssessment
    from coilwatch.output.mail_and_chat import Notify
    from coilwatch.output.replay import Replay
    from coilwatch.output.webhook import Webhook
    from coilwatch.services.assessing.fleet_views import assess_compartments, fleet_as_of
    from coilwatch.services.assessing.gas_methods import (
        c2h2_h2,
        co2_co,
        doernenburg,
        duval_pentagon_1,
        duval_pentagon_2,
        duval_triangle_1,
        duval_triangle_2,
        duval_triangle_3,
        duval_triangle_4,
        duval_triangle_5,
        iec_60599,
        key_gas,
        rogers,
    )
    from coilwatch.services.assessing.in_memory import assess, assess_fleet, write_reports
    from coilwatch.services.assessing.replay import replay
    from coilwatch.services.assessing.stored import assess_stored
    from coilwatch.services.entries.adding import (
        add_asset,
        record_event,
        record_inspection,
        record_results,
        record_results_by_position,
        record_results_or_add_asset,
    )
    from coilwatch.services.entries.corrections import (
        correct_results,
        edit_asset,
        exclude_results,
        restore_results,
        withdraw_event,
    )
    from coilwatch.services.entries.notes import record_note
    from coilwatch.services.entries.reassessing import Recorded
    from coilwatch.services.entries.renaming import merge_assets, old_names, release_name, rename_asset
    from coilwatch.services.entries.rounds import site_round
    from coilwatch.services.entries.series import record_series
    from coilwatch.services.entries.visits import FarValueError, record_visit
    from coilwatch.services.knowledge.limits import list_limits, revert_limit, set_limit
    from coilwatch.services.knowledge.signatures import check_knowledge, save_signature
    from coilwatch.services.life.fits import fit_file
    from coilwatch.services.life.models import estimate_life_from_file
    from coilwatch.services.life.what_if import asset_highest_load, what_if
    from coilwatch.services.notices.sending import send_notices
    from coilwatch.services.planning.plan import plan_replacements, write_plan
    from coilwatch.services.reporting.maintenance import maintenance_report
    from coilwatch.services.reporting.store_reports import write_store_reports
    from coilwatch.services.sweeps.pruning import prune_assessments
    from coilwatch.services.sweeps.sweep import SweepBusyError, SweepResult, sweep
    from coilwatch.services.transfer.importing import back_up_store, export_store, import_reading
    from coilwatch.services.transfer.restoring import restore_store
    from coilwatch.services.transfer.uploads import list_uploads, undo_upload
    from coilwatch.services.work.closing import close_work
    from coilwatch.services.work.items import (
        acknowledge_work,
        assign_work,
        comment_on_work,
        list_work,
        read_work,
        reopen_work,
        schedule_work,
    )
    from coilwatch.store import FleetFilter, NotFoundError, Stamp, Store, StoreError
    from engine.assessment import Assessment
    from engine.asset import Asset, Event, History, Sample, Series
    from engine.grading.frequency_response import compare_traces
    from engine.planning.plan import ReplacementPlan
    from reports.fit_plot import fit_plot
    from rul_models.fits.methods import fit_data
    from rul_models.fits.result import Fit
    from rul_models.interface import Estimate, LifeModel, ModelError, ModelInputs, RulYears
    from rul_models.registry import estimate_life, life_models
    from rul_models.thermal.iec import iec_temperatures
    from rul_models.thermal.ieee import ieee_temperatures, viscosity_cp
    from rul_models.thermal.loadability import highest_load
    from signatures.schema.knowledge import Knowledge
    from signatures.yaml_reader import KnowledgeError

__all__ = [
    "Assessment",
    "Asset",
    "DataWarning",
    "Estimate",
    "Event",
    "FarValueError",
    "Fit",
    "Fleet",
    "FleetAssessment",
    "FleetFilter",
    "Hint",
    "History",
    "InputError",
    "Knowledge",
    "KnowledgeError",
    "LifeModel",
    "ModelError",
    "ModelInputs",
    "NotAssessed",
    "NotFoundError",
    "Notify",
    "ReadOptions",
    "Reading",
    "Recorded",
    "ReplacementPlan",
    "Replay",
    "RulYears",
    "Sample",
    "Series",
    "Stamp",
    "Store",
    "StoreError",
    "SweepBusyError",
    "SweepResult",
    "Webhook",
    "WorkItem",
    "__version__",
    "acknowledge_work",
    "add_asset",
    "assess",
    "assess_compartments",
    "assess_fleet",
    "assess_stored",
    "asset_highest_load",
    "assign_work",
    "back_up_store",
    "c2h2_h2",
    "check_knowledge",
    "close_work",
    "co2_co",
    "comment_on_work",
    "compare_traces",
    "correct_results",
    "doernenburg",
    "duval_pentagon_1",
    "duval_pentagon_2",
    "duval_triangle_1",
    "duval_triangle_2",
    "duval_triangle_3",
    "duval_triangle_4",
    "duval_triangle_5",
    "edit_asset",
    "estimate_life",
    "estimate_life_from_file",
    "example_fleet",
    "exclude_results",
    "export_bundle",
    "export_store",
    "fit_data",
    "fit_file",
    "fit_plot",
    "fleet_as_of",
    "highest_load",
    "iec_60599",
    "iec_temperatures",
    "ieee_temperatures",
    "import_bundle",
    "import_reading",
    "key_gas",
    "life_models",
    "list_limits",
    "list_uploads",
    "list_work",
    "load_knowledge",
    "maintenance_report",
    "merge_assets",
    "old_names",
    "plan_replacements",
    "prune_assessments",
    "read_files",
    "read_table",
    "read_work",
    "record_event",
    "record_inspection",
    "record_note",
    "record_results",
    "record_results_by_position",
    "record_results_or_add_asset",
    "record_series",
    "record_visit",
    "release_name",
    "rename_asset",
    "reopen_work",
    "replay",
    "restore_results",
    "restore_store",
    "revert_limit",
    "rogers",
    "save_fit",
    "save_fleet_priors",
    "save_signature",
    "schedule_work",
    "send_notices",
    "set_limit",
    "site_round",
    "sweep",
    "undo_upload",
    "viscosity_cp",
    "what_if",
    "withdraw_event",
    "write_export",
    "write_plan",
    "write_reports",
    "write_store_reports",
]

_HOMES = {
    "coilwatch.errors": ("InputError",),
    "coilwatch.example.fleet": ("example_fleet",),
    "coilwatch.fleet": ("Fleet",),
    "coilwatch.fleet.checks": ("DataWarning",),
    "coilwatch.fleet.outcomes": ("NotAssessed",),
    "coilwatch.hints": ("Hint",),
    "coilwatch.intake": ("Reading", "ReadOptions", "read_files", "read_table"),
    "coilwatch.knowledge.bundles": ("export_bundle", "import_bundle"),
    "coilwatch.knowledge.local": ("load_knowledge",),
    "coilwatch.knowledge.saved_fits": ("save_fit", "save_fleet_priors"),
    "coilwatch.output.export": ("write_export",),
    "coilwatch.output.fleet_assessment": ("FleetAssessment",),
    "coilwatch.output.mail_and_chat": ("Notify",),
    "coilwatch.output.replay": ("Replay",),
    "coilwatch.output.webhook": ("Webhook",),
    "coilwatch.services.assessing.in_memory": ("assess", "assess_fleet", "write_reports"),
    "coilwatch.services.entries.corrections": (
        "correct_results",
        "edit_asset",
        "exclude_results",
        "restore_results",
        "withdraw_event",
    ),
    "coilwatch.services.entries.adding": (
        "add_asset",
        "record_event",
        "record_inspection",
        "record_results",
        "record_results_by_position",
        "record_results_or_add_asset",
    ),
    "coilwatch.services.notices.sending": ("send_notices",),
    "coilwatch.services.sweeps.pruning": ("prune_assessments",),
    "coilwatch.services.assessing.replay": ("replay",),
    "coilwatch.services.assessing.fleet_views": ("assess_compartments", "fleet_as_of"),
    "coilwatch.services.knowledge.limits": ("list_limits", "revert_limit", "set_limit"),
    "coilwatch.services.entries.renaming": ("merge_assets", "old_names", "release_name", "rename_asset"),
    "coilwatch.services.transfer.uploads": ("list_uploads", "undo_upload"),
    "coilwatch.services.life.fits": ("fit_file",),
    "coilwatch.services.assessing.gas_methods": (
        "c2h2_h2",
        "co2_co",
        "doernenburg",
        "duval_pentagon_1",
        "duval_pentagon_2",
        "duval_triangle_1",
        "duval_triangle_2",
        "duval_triangle_3",
        "duval_triangle_4",
        "duval_triangle_5",
        "iec_60599",
        "key_gas",
        "rogers",
    ),
    "coilwatch.services.transfer.importing": ("back_up_store", "export_store", "import_reading"),
    "coilwatch.services.life.models": ("estimate_life_from_file",),
    "coilwatch.services.entries.notes": ("record_note",),
    "coilwatch.services.planning.plan": ("plan_replacements", "write_plan"),
    "coilwatch.services.entries.rounds": ("site_round",),
    "coilwatch.services.entries.visits": ("FarValueError", "record_visit"),
    "coilwatch.services.entries.reassessing": ("Recorded",),
    "coilwatch.services.transfer.restoring": ("restore_store",),
    "coilwatch.services.entries.series": ("record_series",),
    "coilwatch.services.knowledge.signatures": ("check_knowledge", "save_signature"),
    "coilwatch.services.reporting.store_reports": ("write_store_reports",),
    "coilwatch.services.assessing.stored": ("assess_stored",),
    "coilwatch.services.sweeps.sweep": ("SweepBusyError", "SweepResult", "sweep"),
    "coilwatch.services.life.what_if": ("asset_highest_load", "what_if"),
    "coilwatch.fleet.work": ("WorkItem",),
    "coilwatch.services.work.items": (
        "acknowledge_work",
        "assign_work",
        "comment_on_work",
        "list_work",
        "read_work",
        "reopen_work",
        "schedule_work",
    ),
    "coilwatch.services.reporting.maintenance": ("maintenance_report",),
    "coilwatch.services.work.closing": ("close_work",),
    "coilwatch.store": ("FleetFilter", "NotFoundError", "Stamp", "Store", "StoreError"),
    "engine.assessment": ("Assessment",),
    "engine.asset": ("Asset", "Event", "History", "Sample", "Series"),
    "engine.grading.frequency_response": ("compare_traces",),
    "engine.planning.plan": ("ReplacementPlan",),
    "reports.fit_plot": ("fit_plot",),
    "rul_models.fits.methods": ("fit_data",),
    "rul_models.fits.result": ("Fit",),
    "rul_models.interface": ("Estimate", "LifeModel", "ModelError", "ModelInputs", "RulYears"),
    "rul_models.registry": ("estimate_life", "life_models"),
    "rul_models.thermal.iec": ("iec_temperatures",),
    "rul_models.thermal.ieee": ("ieee_temperatures", "viscosity_cp"),
    "rul_models.thermal.loadability": ("highest_load",),
    "signatures.schema.knowledge": ("Knowledge",),
    "signatures.yaml_reader": ("KnowledgeError",),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'coilwatch' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
