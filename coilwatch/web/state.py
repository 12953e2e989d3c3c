"""What the server holds between requests."""

import logging
import threading
from collections import OrderedDict
from contextlib import nullcontext
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from pathlib import Path
from typing import Annotated, Generic, TypeVar

from fastapi import Depends, Request

from coilwatch.intake import Upload
from coilwatch.knowledge.local import knowledge_folder, load_knowledge
from coilwatch.public_store import Store
from coilwatch.services.assessing.fleet_views import FleetOnDay
from coilwatch.services.assessing.freshness import why_a_sweep_is_due
from coilwatch.services.assessing.peers import fleet_percentiles
from coilwatch.services.notices.courier import Courier
from coilwatch.services.notices.receivers import Receiver
from coilwatch.services.sweeps.sweep import SweepResult, sweep
from coilwatch.services.transfer.upload_preview import FamilyChoices, UploadPreview
from coilwatch.store.accounts import Accounts
from coilwatch.store.entering import Recorded
from coilwatch.store.records.changes import record_mark
from coilwatch.store.summaries.snapshot import FleetSnapshot
from coilwatch.web.slow_views import SlowViews
from engine.assessment import Assessment
from engine.dates import day
from engine.record.peers import peer_group
from reports.asset.grid import Percentile
from signatures.loader import knowledge_files
from signatures.schema.knowledge import Knowledge
from signatures.yaml_reader import KnowledgeError

Value = TypeVar("Value")
_STOP_WAIT_S = 30

log = logging.getLogger(__name__)


class Recent(Generic[Value]):
    """The last few values put in, for carrying something from one request to the next."""

    def __init__(self, most: int) -> None:
        self._most, self._lock = most, threading.Lock()
        self._values: OrderedDict[str, Value] = OrderedDict()

    def put(self, key: str, value: Value) -> None:
        """Keep a value, and forget the oldest if there are too many."""
        with self._lock:
            self._values[key] = value
            if len(self._values) > self._most:
                self._values.popitem(last=False)

    def get(self, key: str) -> Value | None:
        """Return a value, or None if it was forgotten."""
        return self._values.get(key)


class LiveKnowledge:
    """Follows the local files. If they break, the last sound knowledge stays in force and `problem` says why."""

    def __init__(self, local: Path | None) -> None:
        self.local, self.problem = local, ""
        self._lock = threading.Lock()
        self._seen = self._files()
        self._knowledge = load_knowledge(local)

    def current(self) -> Knowledge:
        """Return the knowledge in force, loaded again if a local file has changed."""
        with self._lock:
            if (files := self._files()) != self._seen:
                try:
                    self._knowledge, self.problem = load_knowledge(self.local), ""
                except (KnowledgeError, OSError) as error:
                    self.problem = str(error)
                self._seen = files
            return self._knowledge

    def _files(self) -> list[tuple[Path, int, int]]:
        try:
            stats = [(file, file.stat()) for file in knowledge_files(knowledge_folder(self.local))]
        except OSError:
            return []
        return [(file, stat.st_mtime_ns, stat.st_size) for file, stat in stats]


@dataclass
class BackgroundSweep:
    """One sweep at a time. One that is asked for meanwhile follows it, so that no new data is left out."""

    store: Store
    knowledge: LiveKnowledge
    courier: Courier
    running: bool = False
    done: int = 0
    total: int = 0
    result: SweepResult | None = None
    problem: str = ""
    _wanted_by: str | None = None
    _is_stopping: bool = False
    _thread: threading.Thread | None = None
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def start(self, who: str) -> None:
        """Start a sweep, or ask for another after the one that is running."""
        with self._lock:
            self._wanted_by = who
            if not self.running:
                self.running, self.done, self.total = True, 0, 0
                self._thread = threading.Thread(target=self._run, name="sweep", daemon=True)
                self._thread.start()

    def stop(self) -> None:
        """Break off any sweep after its present batch, and wait for that. It then has changed nothing."""
        self._is_stopping = True
        if self._thread:
            self._thread.join(_STOP_WAIT_S)

    def _run(self) -> None:
        while True:
            with self._lock:
                who, self._wanted_by = self._wanted_by, None
                if who is None or self._is_stopping:
                    self.running = False
                    return
            try:
                self.result = sweep(self.store, self.knowledge.current(), workers=None, progress=self._note, who=who)
                self.problem = ""
                self.courier.wake()
            except Exception as error:  # Shown on the sweep's page; nobody is waiting on this thread.
                self.problem = str(error) or type(error).__name__
                log.error("The sweep failed: %s", self.problem)

    def _note(self, done: int, total: int) -> None:
        self.done, self.total = done, total
        if self._is_stopping:
            raise InterruptedError("the server is stopping")


@dataclass(frozen=True)
class PendingUpload:
    """Files that were read and previewed, and are not yet accepted."""

    who: str
    uploads: list[Upload]
    typed: dict[str, str]
    """The answers in the form, such as the order of dates."""
    choices: dict[str, str]
    """The meanings that were chosen for columns."""
    preview: UploadPreview
    families: FamilyChoices
    """What was chosen for whole families of columns."""


class ServerState:
    """The store, the knowledge and the short-lived things that the server holds between requests."""

    def __init__(self, store: Store, local: Path | None, receivers: dict[str, Receiver]) -> None:
        self.store, self.accounts = store, Accounts(store.database)
        self.live = LiveKnowledge(local)
        self.courier = Courier(receivers)
        self.courier.start(lambda: nullcontext(store))
        self.sweeps = BackgroundSweep(store, self.live, self.courier)
        self.uploads = Recent[PendingUpload](4)
        self.entries = Recent[Recorded](100)
        self.is_demo = False
        self.slow_views = SlowViews()
        self._days = Recent[FleetOnDay](3)
        self._percentiles = Recent[dict[str, Percentile]](16)

    def fleet_on(self, as_of: date | None, request: Request | None = None) -> Store | FleetSnapshot:
        """Return the fleet as last assessed, or as of a day. Give `request` to let a browser see the progress."""
        if as_of is None:
            return self.store
        knowledge = self.knowledge
        key = f"{as_of} {knowledge.version}"
        fleet = self._days.get(key) or FleetOnDay(self.store, as_of, knowledge)
        self._days.put(key, fleet)
        view_key = f"fleet {key} {record_mark(self.store.database)}"
        return self.slow_views.result(request, view_key, f"The fleet as of {day(as_of)}", partial(fleet.snapshot, None))

    def why_a_sweep_is_due(self) -> list[str]:
        """Return why a list that is made from the last assessments may be out of date."""
        return why_a_sweep_is_due(self.store, self.knowledge)

    def percentiles_for(self, assessment: Assessment) -> dict[str, Percentile]:
        """Return the fleet's percentiles for the assets like this one. They are worked out again after any change."""
        knowledge, last_sweep = self.knowledge, self.store.last_sweep()
        group = peer_group(assessment.type, assessment.nameplate, knowledge)
        key = f"{group} {knowledge.version} {record_mark(self.store.database)} {last_sweep}"
        if (percentiles := self._percentiles.get(key)) is None:
            percentiles = fleet_percentiles(self.store, group, knowledge)
            self._percentiles.put(key, percentiles)
        return percentiles

    def stop(self) -> None:
        """End the work in the background."""
        self.sweeps.stop()
        self.slow_views.stop()
        self.courier.stop()

    @property
    def knowledge(self) -> Knowledge:
        """The knowledge in force."""
        return self.live.current()


async def _state(request: Request) -> ServerState:
    state: ServerState = request.app.state.coilwatch
    return state


AppState = Annotated[ServerState, Depends(_state)]
