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
    from coilwatch.fleet.outcomes import NotAssessed
    from coilwatch.intake import ReadOptions, read_files
    from coilwatch.knowledge.bundles import export_bundle, import_bundle
    from coilwatch.knowledge.local import load_knowledge
    from coilwatch.knowledge.saved_fits import save_fit, save_fleet_priors
    from coilwatch.output.export import write_export
    from coilwatch.output.webhook import Webhook
    from coilwatch.services.assess import FleetAssessment, assess_fleet, write_reports
    from coilwatch.services.entries import record_event, record_inspection, record_results
    from coilwatch.services.fits import fit_file
    from coilwatch.services.life import estimate_life_from_file
    from coilwatch.services.store_reports import write_store_reports
    from coilwatch.services.sweep import SweepBusyError, SweepResult, sweep
    from coilwatch.store import FleetFilter, NotFoundError, Stamp, Store, StoreError
    from engine.assess import assess
    from engine.assessment import Assessment
    from engine.asset import Asset, Event, History, Sample, Series
    from engine.frequency_response import compare_traces
    from engine.life.what_if import asset_highest_load, what_if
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
    "Estimate",
    "Event",
    "Fit",
    "Fleet",
    "FleetAssessment",
    "FleetFilter",
    "History",
    "InputError",
    "Knowledge",
    "KnowledgeError",
    "LifeModel",
    "ModelError",
    "ModelInputs",
    "NotAssessed",
    "NotFoundError",
    "ReadOptions",
    "RulYears",
    "Sample",
    "Series",
    "Stamp",
    "Store",
    "StoreError",
    "SweepBusyError",
    "SweepResult",
    "Webhook",
    "__version__",
    "assess",
    "assess_fleet",
    "asset_highest_load",
    "compare_traces",
    "estimate_life",
    "estimate_life_from_file",
    "example_fleet",
    "export_bundle",
    "fit_data",
    "fit_file",
    "fit_plot",
    "highest_load",
    "iec_temperatures",
    "ieee_temperatures",
    "import_bundle",
    "life_models",
    "load_knowledge",
    "read_files",
    "record_event",
    "record_inspection",
    "record_results",
    "save_fit",
    "save_fleet_priors",
    "sweep",
    "viscosity_cp",
    "what_if",
    "write_export",
    "write_reports",
    "write_store_reports",
]

_HOMES = {
    "coilwatch.errors": ("InputError",),
    "coilwatch.example.fleet": ("example_fleet",),
    "coilwatch.fleet": ("Fleet",),
    "coilwatch.fleet.outcomes": ("NotAssessed",),
    "coilwatch.intake": ("ReadOptions", "read_files"),
    "coilwatch.knowledge.bundles": ("export_bundle", "import_bundle"),
    "coilwatch.knowledge.local": ("load_knowledge",),
    "coilwatch.knowledge.saved_fits": ("save_fit", "save_fleet_priors"),
    "coilwatch.output.export": ("write_export",),
    "coilwatch.output.webhook": ("Webhook",),
    "coilwatch.services.assess": ("FleetAssessment", "assess_fleet", "write_reports"),
    "coilwatch.services.entries": ("record_event", "record_inspection", "record_results"),
    "coilwatch.services.fits": ("fit_file",),
    "coilwatch.services.life": ("estimate_life_from_file",),
    "coilwatch.services.store_reports": ("write_store_reports",),
    "coilwatch.services.sweep": ("SweepBusyError", "SweepResult", "sweep"),
    "coilwatch.store": ("FleetFilter", "NotFoundError", "Stamp", "Store", "StoreError"),
    "engine.assess": ("assess",),
    "engine.assessment": ("Assessment",),
    "engine.asset": ("Asset", "Event", "History", "Sample", "Series"),
    "engine.frequency_response": ("compare_traces",),
    "engine.life.what_if": ("asset_highest_load", "what_if"),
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
