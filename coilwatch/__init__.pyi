"""The public names. Type checkers read this list, and `__init__.py` loads each name from it on first use."""

from coilwatch.errors import InputError as InputError
from coilwatch.example.fleet import example_fleet as example_fleet
from coilwatch.fleet import Fleet as Fleet
from coilwatch.fleet.checks import DataWarning as DataWarning
from coilwatch.fleet.outcomes import NotAssessed as NotAssessed
from coilwatch.fleet.work import WorkItem as WorkItem
from coilwatch.hints import Hint as Hint
from coilwatch.intake import (
    Reading as Reading,
    ReadOptions as ReadOptions,
    draft_layouts as draft_layouts,
    read_files as read_files,
    read_table as read_table,
)
from coilwatch.knowledge.bundles import export_bundle as export_bundle, import_bundle as import_bundle
from coilwatch.knowledge.local import load_knowledge as load_knowledge
from coilwatch.knowledge.saved_fits import save_fit as save_fit, save_fleet_priors as save_fleet_priors
from coilwatch.output.export import write_export as write_export
from coilwatch.output.results.fleet_assessment import FleetAssessment as FleetAssessment
from coilwatch.output.notices.mail_and_chat import Notify as Notify
from coilwatch.output.results.replay import Replay as Replay
from coilwatch.output.notices.webhook import Webhook as Webhook
from coilwatch.services.assessing.fleet_views import (
    assess_compartments as assess_compartments,
    fleet_as_of as fleet_as_of,
)
from coilwatch.services.assessing.gas_methods import (
    c2h2_h2 as c2h2_h2,
    co2_co as co2_co,
    doernenburg as doernenburg,
    duval_pentagon_1 as duval_pentagon_1,
    duval_pentagon_2 as duval_pentagon_2,
    duval_triangle_1 as duval_triangle_1,
    duval_triangle_2 as duval_triangle_2,
    duval_triangle_3 as duval_triangle_3,
    duval_triangle_4 as duval_triangle_4,
    duval_triangle_5 as duval_triangle_5,
    iec_60599 as iec_60599,
    key_gas as key_gas,
    rogers as rogers,
)
from coilwatch.services.assessing.in_memory import (
    assess as assess,
    assess_fleet as assess_fleet,
)
from coilwatch.services.assessing.replay import replay as replay, replay_against as replay_against
from coilwatch.services.knowledge.examples import run_examples as run_examples
from coilwatch.services.assessing.stored import assess_stored as assess_stored
from coilwatch.services.entries.adding import (
    add_asset as add_asset,
    record_event as record_event,
    record_inspection as record_inspection,
    record_results as record_results,
    record_results_by_position as record_results_by_position,
    record_results_or_add_asset as record_results_or_add_asset,
)
from coilwatch.services.entries.corrections import (
    correct_results as correct_results,
    edit_asset as edit_asset,
    exclude_results as exclude_results,
    restore_results as restore_results,
    withdraw_event as withdraw_event,
)
from coilwatch.services.entries.notes import record_note as record_note
from coilwatch.store.entering import Recorded as Recorded
from coilwatch.services.entries.renaming import (
    merge_assets as merge_assets,
    old_names as old_names,
    release_name as release_name,
    rename_asset as rename_asset,
)
from coilwatch.services.work.releasing import (
    release_instructions as release_instructions,
    withdraw_release as withdraw_release,
)
from coilwatch.services.entries.rounds import site_round as site_round
from coilwatch.services.entries.series import record_series as record_series
from coilwatch.services.entries.visits import FarValueError as FarValueError, record_visit as record_visit
from coilwatch.services.knowledge.limits import (
    list_limits as list_limits,
    revert_limit as revert_limit,
    set_limit as set_limit,
)
from coilwatch.services.knowledge.signatures import check_knowledge as check_knowledge, save_signature as save_signature
from coilwatch.services.life.fits import fit_file as fit_file
from coilwatch.services.life.models import estimate_life_from_file as estimate_life_from_file
from coilwatch.services.life.what_if import asset_highest_load as asset_highest_load, what_if as what_if
from coilwatch.services.notices.receivers import send_test_notice as send_test_notice
from coilwatch.services.notices.sending import send_notices as send_notices
from coilwatch.services.planning.plan import plan_replacements as plan_replacements, write_plan as write_plan
from coilwatch.services.planning.saved import (
    adopt_plan as adopt_plan,
    load_plan as load_plan,
    remove_plan as remove_plan,
    save_plan as save_plan,
    saved_plans as saved_plans,
)
from coilwatch.services.reporting.fleet_pages import write_reports as write_reports
from coilwatch.services.reporting.maintenance import maintenance_report as maintenance_report
from coilwatch.services.reporting.store_reports import write_store_reports as write_store_reports
from coilwatch.services.sweeps.pruning import prune_assessments as prune_assessments
from coilwatch.services.sweeps.sweep import SweepBusyError as SweepBusyError, SweepResult as SweepResult, sweep as sweep
from coilwatch.services.transfer.importing import (
    back_up_store as back_up_store,
    export_store as export_store,
    import_reading as import_reading,
)
from coilwatch.services.transfer.restoring import restore_store as restore_store
from coilwatch.services.transfer.uploads import list_uploads as list_uploads, undo_upload as undo_upload
from coilwatch.services.work.adding import add_work as add_work
from coilwatch.services.work.closing import close_work as close_work, close_work_items as close_work_items
from coilwatch.services.work.sampling import sampling_list as sampling_list
from coilwatch.services.work.items import (
    acknowledge_work as acknowledge_work,
    acknowledge_work_items as acknowledge_work_items,
    assign_work as assign_work,
    comment_on_work as comment_on_work,
    edit_work as edit_work,
    list_work as list_work,
    read_work as read_work,
    reopen_work as reopen_work,
    schedule_work as schedule_work,
)
from coilwatch.public_store import Store as Store
from coilwatch.store import (
    FleetFilter as FleetFilter,
    NotFoundError as NotFoundError,
    Stamp as Stamp,
    StoreError as StoreError,
)
from coilwatch.version import __version__ as __version__
from engine.assessment import Assessment as Assessment
from engine.asset import Asset as Asset, Event as Event, History as History, Sample as Sample, Series as Series
from engine.grading.frequency_response import compare_traces as compare_traces
from engine.planning.plan import ReplacementPlan as ReplacementPlan
from reports.fit_plot import fit_plot as fit_plot
from rul_models.fits.methods import fit_data as fit_data
from rul_models.fits.result import Fit as Fit
from rul_models.interface import (
    Estimate as Estimate,
    LifeModel as LifeModel,
    ModelError as ModelError,
    ModelInputs as ModelInputs,
    RulYears as RulYears,
)
from rul_models.registry import estimate_life as estimate_life, life_models as life_models
from rul_models.thermal.iec import iec_temperatures as iec_temperatures
from rul_models.thermal.ieee import ieee_temperatures as ieee_temperatures, viscosity_cp as viscosity_cp
from rul_models.thermal.loadability import highest_load as highest_load
from signatures.schema.knowledge import Knowledge as Knowledge
from signatures.yaml_reader import KnowledgeError as KnowledgeError
