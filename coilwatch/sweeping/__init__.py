"""Assesses the stored fleet, and says what has changed since the last time."""

from coilwatch.sweeping.pages import write_store_reports
from coilwatch.sweeping.run import SweepBusyError, SweepResult, sweep
from coilwatch.sweeping.webhook import Webhook

__all__ = ["SweepBusyError", "SweepResult", "Webhook", "sweep", "write_store_reports"]
