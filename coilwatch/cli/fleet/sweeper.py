"""Runs the sweeps of `coilwatch sweep`, once or on a schedule, with the inbox before each and the reports after."""

import logging
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from coilwatch.cli.terminal import busy, progress_bar, say, warn, warn_of
from coilwatch.errors import InputError
from coilwatch.knowledge.local import load_knowledge
from coilwatch.output.notices.mail_and_chat import Recipient
from coilwatch.output.notices.webhook import Webhook
from coilwatch.public_store import Store
from coilwatch.services.notices.courier import Courier
from coilwatch.services.notices.receivers import Receiver
from coilwatch.services.reporting.store_reports import write_store_reports
from coilwatch.services.sweeps.sweep import SweepBusyError, SweepResult, sweep
from signatures.schema.knowledge import Knowledge
from signatures.yaml_reader import KnowledgeError

if TYPE_CHECKING:
    from coilwatch.services.transfer.inbox import Inbox

_LOOK_EVERY_S = 2
_PAUSE_AFTER_FAILURE_S = 60

log = logging.getLogger(__name__)


@dataclass
class Sweeper:
    """The options of one `coilwatch sweep`. The store is opened anew for each step, so that it may be away between."""

    location: str
    local: Path | None
    as_of: date | None
    workers: int | None
    scheduler: str | None
    receivers: dict[str, Receiver]
    inbox: "Inbox | None"
    out: Path | None
    as_json: bool
    show: Callable[[SweepResult], None]
    _offered: set[Path] = field(default_factory=set)
    """The complete files that the last sweep found in the inbox."""

    def sweep_once(self) -> SweepResult:
        """Import the inbox, sweep, print the result and write the reports."""
        knowledge = load_knowledge(self.local)
        with Store(self.location) as store:
            self._empty_inbox(store, knowledge)
            result = self._sweep(store, knowledge)
            warn_of(result.warnings)
            if self.as_json:
                sys.stdout.writelines(result.json_chunks())
            else:
                self.show(result)
            if self.out:
                with progress_bar("Writing reports") as progress:
                    index, _ = write_store_reports(
                        store, self.out, knowledge, result.run.as_of, workers=self.workers, progress=progress
                    )
                (warn if self.as_json else say)(f"Reports: {index}")
        sys.stdout.flush()
        return result

    def _empty_inbox(self, store: Store, knowledge: Knowledge) -> None:
        if self.inbox is None:
            return
        self._offered = self._complete_files()
        try:
            with busy("Importing"):
                results = self.inbox.import_complete_files(store, knowledge)
        except OSError as error:  # A share that is away must not stop the alarms on what is stored.
            warn(f"warning: the inbox cannot be used: {error}")
            return
        for result in results:
            if result.reason:
                warn(f"warning: {result.name} was refused, and moved to {result.moved_to}: {result.reason}")
            else:
                warn(f"Imported {result.name}, and moved it to {result.moved_to}")

    def _sweep(self, store: Store, knowledge: Knowledge) -> SweepResult:
        webhook = next((each for each in self.receivers.values() if isinstance(each, Webhook)), None)
        notify = [each.address for each in self.receivers.values() if isinstance(each, Recipient)]
        run = partial(
            sweep,
            store,
            knowledge,
            self.as_of,
            workers=self.workers,
            scheduler=self.scheduler,
            webhook=webhook,
            notify=notify,
        )
        with progress_bar("Assessing") as progress:
            try:
                return run(progress=progress, wait_s=0)
            except SweepBusyError:
                warn("Another sweep is running; waiting for it to end.")
                return run(progress=progress)

    def repeat(self, every_s: float) -> None:
        """Sweep until stopped. A mistake in the set-up ends it at the first sweep; a later failure does not."""
        start, courier = time.monotonic(), Courier(self.receivers)
        self.sweep_once()
        courier.start(partial(Store, self.location))  # It sends the news of other programs between the sweeps.
        try:
            self._sweep_on_schedule(start, every_s)
        finally:
            courier.stop()

    def _sweep_on_schedule(self, start: float, every_s: float) -> None:
        while True:
            due = time.monotonic() + every_s - (time.monotonic() - start) % every_s
            self._wait_for_work(due)
            if not _has_succeeded(self.sweep_once) and self.inbox:
                self._offered = set()  # Try the files again soon, and not only at the next sweep.
                _sleep_until(min(due, time.monotonic() + _PAUSE_AFTER_FAILURE_S))

    def _wait_for_work(self, due: float) -> None:
        """Return when the next sweep is due, or a new file is complete."""
        if not self.inbox:
            _sleep_until(due)
            return
        waiting = self._complete_files() & self._offered  # The last sweep could not move these.
        while time.monotonic() < due:
            _sleep_until(min(due, time.monotonic() + _LOOK_EVERY_S))
            if self._complete_files() - waiting:
                return

    def _complete_files(self) -> set[Path]:
        try:
            return set(self.inbox.complete_files()) if self.inbox else set()
        except OSError:  # The next sweep reports it.
            return set()


def _sleep_until(moment: float) -> None:
    time.sleep(max(0, moment - time.monotonic()))


def _has_succeeded(step: Callable[[], object]) -> bool:
    """Run a step, and log a failure that may pass, such as a restart of the database."""
    try:
        step()
    except BrokenPipeError:
        raise
    except (InputError, KnowledgeError, OSError) as error:
        log.error("%s; trying again later", error)
        return False
    return True
