"""Kills commands at seeded moments, and checks that nothing acknowledged is lost: `python -m benchmarks.kills [KILLS]`.

With `--postgres URL`, the stores are databases that it makes on that server, and drops again.

Each trial runs real commands on a copy of a small store, in a fork of this process, so that no kill is wasted on
start-up. The moment is a seeded share of the processor time that the commands need, so a busy machine does not shift
it. The signal is that of the processor-time timer, left unhandled, which ends a process as abruptly as SIGKILL.
"""

import argparse
import http.client
import json
import os
import random
import shutil
import signal
import socket
import sqlite3
import sys
import tempfile
import time
import traceback
import uuid
from collections import Counter
from collections.abc import Iterator
from contextlib import chdir, closing, contextmanager, redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path

import typer
from sqlalchemy import MetaData, NullPool, create_engine, func, insert, select
from sqlalchemy.exc import DBAPIError

from benchmarks.fleets import AS_OF, write_fleet_csv
from coilwatch import (
    Store,
    StoreError,
    assess_stored,
    import_reading,
    list_work,
    read_files,
    record_results,
    restore_store,
    sweep,
)
from coilwatch.cli import app
from coilwatch.store.database import schema
from coilwatch.store.database.backup import checksum_of
from coilwatch.store.database.location import database_url
from coilwatch.store.database.restore import open_backup
from coilwatch.store.outbox import WEBHOOK, WORK_WEBHOOK, Outbox

SEED = 17
STORE = "coilwatch.db"
OLD_FORMATS = Path(__file__).parents[1] / "tests" / "compatibility"
FILES, ROWS_A_FILE, ENTRIES, ARCING_ASSETS = 3, 40, 5, 6
RELEASED_ASSETS, FIRST_READINGS = 3, 22
TOKEN = "not-a-real-token"
COMMAND = typer.main.get_command(app)


class LossError(Exception):
    """The store does not hold what it should."""


def expect(is_so: object, what: str) -> None:
    if not is_so:
        raise LossError(what)


def location() -> str:
    """Return the place of the trial's store, which its commands find in the same way."""
    return os.environ.get("COILWATCH_DB", STORE)


def is_a_file() -> bool:
    return location() == STORE


def query(statement: str, place: str | Path | None = None) -> list[tuple]:
    """Read a store without Coilwatch."""
    url = database_url(place or location())
    with create_engine(url, poolclass=NullPool, isolation_level="AUTOCOMMIT").connect() as connection:
        result = connection.exec_driver_sql(statement)
        return [tuple(row) for row in result] if result.returns_rows else []


def checksum(place: str | Path | None = None) -> int:
    with Store(place or location()) as store, store.database.reading() as connection:
        return checksum_of(connection)


def expect_no_damage() -> None:
    Store(location()).close()
    expect(not is_a_file() or query("PRAGMA integrity_check") == [("ok",)], "the store is damaged")


class Files:
    """Gives each trial a copy of an SQLite file."""

    def add_template(self, file: Path) -> None:
        """The file itself serves."""

    @contextmanager
    def copy_of(self, file: Path) -> Iterator[None]:
        shutil.copyfile(file, STORE)
        yield

    def wait_for_the_killed(self) -> None:
        """A process that has ended does nothing more."""

    def close(self) -> None:
        """The files go with their folders."""


class Databases(Files):
    """Gives each trial a copy of a PostgreSQL database."""

    def __init__(self, url: str) -> None:
        self._url, self._prefix = url, f"coilwatch_kills_{uuid.uuid4().hex[:8]}"
        self._templates: dict[Path, str] = {}

    def _url_of(self, name: str) -> str:
        return database_url(self._url).set(database=name).render_as_string(hide_password=False)

    def add_template(self, file: Path) -> None:
        """Copy a file's rows into a database of the file's own format."""
        name = self._templates[file] = f"{self._prefix}_{len(self._templates)}"
        query(f"CREATE DATABASE {name}", self._url)
        source, target = (create_engine(database_url(each), poolclass=NullPool) for each in (file, self._url_of(name)))
        with source.connect() as reading, target.begin() as writing:
            schema.upgrade(writing, query("SELECT * FROM alembic_version", file)[0][0])
            old, new = MetaData(), MetaData()
            old.reflect(reading)
            new.reflect(writing)
            for table in (each for each in new.sorted_tables if each.name != "alembic_version"):
                if rows := [row._asdict() for row in reading.execute(select(old.tables[table.name]))]:
                    writing.execute(insert(table), rows)
                    if (key := table.autoincrement_column) is not None:
                        counter = func.pg_get_serial_sequence(f'"{table.name}"', key.name)
                        writing.execute(select(func.setval(counter, func.max(key))))

    @contextmanager
    def copy_of(self, file: Path) -> Iterator[None]:
        query(f"CREATE DATABASE {self._prefix} TEMPLATE {self._templates[file]}", self._url)
        os.environ["COILWATCH_DB"] = self._url_of(self._prefix)
        try:
            yield
        finally:
            del os.environ["COILWATCH_DB"]
            query(f"DROP DATABASE {self._prefix} WITH (FORCE)", self._url)

    def wait_for_the_killed(self) -> None:
        """The server may still be committing for a client that has gone."""
        deadline = time.monotonic() + 60
        while query(f"SELECT pid FROM pg_stat_activity WHERE datname = '{self._prefix}'", self._url):
            expect(time.monotonic() < deadline, "a killed command's connection was left behind")
            time.sleep(0.02)

    def close(self) -> None:
        for name in self._templates.values():
            query(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)", self._url)


@dataclass
class Trial:
    """Commands to kill, in a folder that starts as a copy of the template. `check` gets how many were acknowledged."""

    commands: list[str] = field(default_factory=list)

    begins_with = STORE
    """The file in the template of which the trial's store is a copy."""

    def prepare(self) -> None:
        self.samples = query("SELECT * FROM sample ORDER BY id")

    def act_meanwhile(self, is_alive) -> int | None:
        """Return the number of acknowledgements, if they come another way than by the commands' ends."""
        return None

    def check(self, acknowledged: int) -> None:
        expect_no_damage()
        samples = query("SELECT * FROM sample ORDER BY id")
        expect(samples[: len(self.samples)] == self.samples, "earlier samples changed")


class Import(Trial):
    def __init__(self) -> None:
        super().__init__([f"import new{number}.csv" for number in range(FILES)])

    def check(self, acknowledged: int) -> None:
        super().check(acknowledged)
        stored = dict(query("SELECT file, count(*) FROM sample GROUP BY file"))
        for number in range(FILES):
            allowed = (ROWS_A_FILE,) if number < acknowledged else (0, ROWS_A_FILE)
            expect(stored.get(f"new{number}.csv", 0) in allowed, f"file {number} is lost or half stored")


class Entry(Trial):
    def __init__(self) -> None:
        super().__init__([f"record E1 water={number + 1}" for number in range(ENTRIES)])

    def check(self, acknowledged: int) -> None:
        super().check(acknowledged)
        added = query("SELECT results FROM sample ORDER BY id")[len(self.samples) :]
        waters = [json.loads(results)["water"] for (results,) in added]
        expect(acknowledged <= len(waters) <= acknowledged + 1, f"{len(waters)} entries of {acknowledged}")
        expect(waters == list(range(1, len(waters) + 1)), "entries are missing or doubled")


class Reading(Entry):
    """A monitor's readings, enough of them to be packed on the way."""

    def __init__(self) -> None:
        super().__init__()
        self.commands = [
            f"record M1 water={n + 1} --source monitor --date {AS_OF}T{n + 1:02}:00" for n in range(ENTRIES)
        ]

    def check(self, acknowledged: int) -> None:
        super().check(acknowledged)
        rows = query("SELECT results FROM sample WHERE source = 'monitor' ORDER BY id")
        with Store(location()) as store:
            loaded = [sample.values for sample in store.load("M1")[1].samples]
        expect(loaded == [json.loads(results) for (results,) in rows], "the packed readings differ from the rows")


class Release(Trial):
    def __init__(self) -> None:
        super().__init__([f"release REL{number} --why checked --despite-checks" for number in range(RELEASED_ASSETS)])

    def check(self, acknowledged: int) -> None:
        super().check(acknowledged)
        names = [f"REL{number}" for number in range(RELEASED_ASSETS)]
        with Store(location()) as store:
            released = [name for name in names if store.logbook(name).releases]
            is_in_order = released in (names[:acknowledged], names[: acknowledged + 1])
            expect(is_in_order, f"{released} are released after {acknowledged} acknowledgements")
            free = [name for name in names if not assess_stored(store, name).instructions]
            expect(free == released, "a release is half there, or an instruction is lost without one")
            sweep(store)
            listed = [each.id for each in store.summaries() if each.id in names and not each.instructions]
            told = [
                each.message["asset"]
                for each in Outbox(store.database).notices(receiver=WEBHOOK)
                if each.message["releases"]
            ]
        expect(sorted(listed) == released, "the fleet's list differs from the record after a sweep")
        expect(sorted(told) == released, "a release is not told exactly once")


class Work(Trial):
    def __init__(self) -> None:
        super().__init__([f"work comment 1 remark{number}" for number in range(ENTRIES)])

    def check(self, acknowledged: int) -> None:
        super().check(acknowledged)
        with Store(location()) as store:
            (item,) = (each for each in list_work(store) if each.id == 1)
            messages = [each.message for each in Outbox(store.database).notices(receiver=WORK_WEBHOOK)]
        remarks = [step.note for step in item.steps if step.kind == "comment"]
        expect(acknowledged <= len(remarks) <= acknowledged + 1, f"{len(remarks)} comments of {acknowledged}")
        expect([step["note"] for each in messages for step in each["steps"]] == remarks, "a change is not told once")


class Server(Entry):
    def prepare(self) -> None:
        super().prepare()
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.commands = [f"serve --port {self.port}"]

    def act_meanwhile(self, is_alive) -> int:
        acknowledged = 0
        while is_alive() and acknowledged < 4 * ENTRIES:
            body = json.dumps({"asset": "E1", "results": {"water": acknowledged + 1}})
            try:
                with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=300)) as client:
                    client.request("POST", "/api/results", body, {"Content-Type": "application/json"})
                    expect(client.getresponse().status == 200, "the server refused an entry")
                acknowledged += 1
            except ConnectionRefusedError:
                time.sleep(0.01)
            except (OSError, http.client.HTTPException):
                break
        return acknowledged


class Sweep(Trial):
    def __init__(self) -> None:
        super().__init__([f"sweep --as-of {AS_OF} --workers 1 --json"])

    def check(self, acknowledged: int) -> None:
        super().check(acknowledged)
        with Store(location()) as store, store.database.job_lock("sweep") as is_free:
            expect(is_free, "the sweep lock was left behind")
            urgent = [each for each in store.summaries() if each.id.startswith("ARC") and each.condition == "urgent"]
            news = [
                each
                for each in Outbox(store.database).notices(receiver=WEBHOOK)
                if each.message["asset"].startswith("ARC")
            ]
            is_finished = store.last_sweep().id > 1
        expect(is_finished or not acknowledged, "an acknowledged sweep is lost")
        expect(len(urgent) == len(news) == (ARCING_ASSETS if is_finished else 0), "a sweep or its news is half there")


class Backup(Trial):
    def __init__(self) -> None:
        super().__init__(["backup copy0.db", "backup copy1.db"])

    def check(self, acknowledged: int) -> None:
        super().check(acknowledged)
        for number in range(2):
            if number < acknowledged or Path(f"copy{number}.db").exists():
                open_backup(f"copy{number}.db").close()
                expect(checksum(f"copy{number}.db") == checksum(), "a backup differs from its store")


class Restore(Trial):
    def __init__(self) -> None:
        super().__init__(["restore backup.db"])

    def prepare(self) -> None:
        self.before, self.backup = checksum(), checksum("backup.db")

    def check(self, acknowledged: int) -> None:
        now = checksum()
        expect(now == self.backup or (now == self.before and not acknowledged), "the store is neither old nor new")
        kept = [checksum(path) for path in Path().glob("*.before-restore-*") if path.is_file()]
        expect(now == self.before or kept == [self.before], "what was replaced is not kept")
        expect(checksum("backup.db") == self.backup, "the backup changed")


class RestoreOverDamage(Restore):
    def prepare(self) -> None:
        self.backup = checksum("backup.db")
        self.damaged = b"damage" * 20 + Path(STORE).read_bytes()[120:]
        Path(STORE).write_bytes(self.damaged)

    def check(self, acknowledged: int) -> None:
        copies = [path.read_bytes() for path in Path().glob(f"{STORE}*") if path.is_file()]
        expect(self.damaged in copies, "the damaged store is not kept")
        if not acknowledged:
            restore_store("backup.db", STORE)
        expect(checksum() == self.backup, "the store is not the backup")


class Migration(Trial):
    KEPT = (
        "SELECT id, taken, results, bounds, file FROM sample ORDER BY id",
        "SELECT id, date, kind, note FROM event ORDER BY id",
    )

    def __init__(self, number: int) -> None:
        super().__init__(["list --json"])
        self.number, self.begins_with = number, f"format_{number}.db"

    def kept_rows(self, place: str | None = None) -> list[list[tuple]]:
        of_work = ["SELECT id, state, cause, assignee FROM work_item ORDER BY id"] if self.number > 1 else []
        return [query(statement, place) for statement in (*self.KEPT, *of_work)]

    def prepare(self) -> None:
        self.rows = self.kept_rows()

    def check(self, acknowledged: int) -> None:
        allowed = [schema.REVISIONS[-1]] if acknowledged else [schema.REVISIONS[-1], f"coilwatch_{self.number}"]
        expect(query("SELECT * FROM alembic_version")[0][0] in allowed, "the upgrade is lost, or half made")
        expect_no_damage()
        expect(self.kept_rows() == self.rows, "rows changed in the upgrade")
        expect(TOKEN not in str(query("SELECT reason FROM notice")), "a stored secret outlasted the upgrade")
        expect(query("SELECT id FROM upgraded_asset WHERE awaits_orders") == [], "an old instruction is not on record")
        if is_a_file():
            expect(self.kept_rows(f"{STORE}.format-{self.number}") == self.rows, "the copy in the old format differs")


def make_template() -> None:
    """A swept store with new alarms that await a sweep, a backup from before those, and files to import."""
    header = "asset,date,h2,ch4,c2h6,c2h4,c2h2\n"
    for number in range(FILES):
        rows = [f"N{number}-{row // 4},2025-0{row % 4 + 1}-01,{10 + row},5,4,3,0\n" for row in range(ROWS_A_FILE)]
        Path(f"new{number}.csv").write_text(header + "".join(rows))
    Path("arcs.csv").write_text(header + "".join(f"ARC{n},{AS_OF},400,80,10,120,150\n" for n in range(ARCING_ASSETS)))
    Path("held.csv").write_text(header + "".join(f"REL{n},{AS_OF},400,80,10,120,150\n" for n in range(RELEASED_ASSETS)))
    with Store(STORE, create=True) as store:
        import_reading(store, read_files("held.csv"))
        for hour in range(FIRST_READINGS):
            taken = datetime.combine(AS_OF, datetime.min.time()) - timedelta(hours=FIRST_READINGS - hour)
            record_results(store, None, "M1", {"water": 5 + hour / 10}, taken=taken, source="monitor", create={})
        import_reading(store, read_files(write_fleet_csv(Path("fleet.csv"), 10, 5)))
        record_results(store, None, "E1", {"h2": 10}, taken=AS_OF, create={})
        sweep(store, as_of=AS_OF)
        store.backup("backup.db")
        Outbox(store.database).register([WEBHOOK, WORK_WEBHOOK])
        import_reading(store, read_files("arcs.csv"))
    for number in (1, 2):
        shutil.copyfile(OLD_FORMATS / f"format_{number}" / "store.db", f"format_{number}.db")
    query("INSERT INTO receiver (name) VALUES ('chat')", "format_2.db")
    query(
        "INSERT INTO notice (receiver, asset_key, made, priority, content, previous_instructions, attempts, state, "
        f"reason) VALUES ('chat', 1, '2026-01-01 00:00:00', 1, '{{}}', '', 1, 'waiting', 'No answer at /{TOKEN}')",
        "format_2.db",
    )


@contextmanager
def in_a_copy(trial: Trial, template: Path, stores: Files) -> Iterator[None]:
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(template, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns(STORE, "format_*"))
        with stores.copy_of(template / trial.begins_with):
            trial.prepare()
            yield


def run_commands(commands: list[str], pipe: int, kill_after_s: float) -> None:
    """In the child: run each command, and acknowledge its end."""
    quiet = os.open(os.devnull, os.O_WRONLY)
    os.dup2(quiet, 1)
    os.dup2(quiet, 2)
    signal.setitimer(signal.ITIMER_PROF, kill_after_s)
    for command in commands:
        COMMAND.main(["--log-level", "error", *command.split()], standalone_mode=False)
        os.write(pipe, b"+")


def run_trial(trial: Trial, template: Path, stores: Files, kill_after_s: float) -> tuple[bool, int, float]:
    """Return whether it was killed, its acknowledgements and its processor time. With no time, it runs to the end."""
    with in_a_copy(trial, template, stores):
        ours, theirs = os.pipe()
        sys.stdout.flush()
        if (child := os.fork()) == 0:
            code = 1
            with suppress(BaseException):
                run_commands(trial.commands, theirs, kill_after_s)
                code = 0
            os._exit(code)
        os.close(theirs)
        answered = None
        try:
            answered = trial.act_meanwhile(lambda: not os.waitid(os.P_PID, child, os.WEXITED | os.WNOHANG | os.WNOWAIT))
        finally:
            if isinstance(trial, Server):
                os.kill(child, signal.SIGKILL)
        with os.fdopen(ours, "rb") as pipe:
            ended = len(pipe.read())
        _, status, usage = os.wait4(child, 0)
        code = os.waitstatus_to_exitcode(status)
        expect(code in (0, -signal.SIGPROF, -signal.SIGKILL), f"a command failed by itself, with {code}")
        acknowledged = ended if answered is None else answered
        stores.wait_for_the_killed()
        trial.check(acknowledged)
        return code != 0, acknowledged, usage.ru_utime + usage.ru_stime


def load_what_commands_need(trials: dict[str, Trial], template: Path, stores: Files) -> None:
    """Run each command once in this process, so that its forks start warm."""
    import coilwatch.web.app
    import coilwatch.web.server  # noqa: F401

    for trial in trials.values():
        with in_a_copy(trial, template, stores), Path(os.devnull).open("w") as quiet:
            if not isinstance(trial, Server):
                with redirect_stdout(quiet), redirect_stderr(quiet):
                    COMMAND.main(["--log-level", "error", *trial.commands[0].split()], standalone_mode=False)


def main(kills: int, postgres: str | None = None) -> int:
    for name in [name for name in os.environ if name.startswith("COILWATCH_")]:
        del os.environ[name]  # No trial may reach a real store or receiver.
    trials = {
        "import": Import(),
        "entry": Entry(),
        "monitor's reading": Reading(),
        "release": Release(),
        "work item": Work(),
        "sweep": Sweep(),
        "backup": Backup(),
        "restore": Restore(),
        "restore over damage": RestoreOverDamage(),
        "migration of format 1": Migration(1),
        "migration of format 2": Migration(2),
        "server": Server(),
    }
    if postgres:
        del trials["restore over damage"]
    moments, killed, acknowledged, failed = random.Random(SEED), Counter(), Counter(), Counter()
    with tempfile.TemporaryDirectory() as folder, closing(Databases(postgres) if postgres else Files()) as stores:
        template = Path(folder)
        with chdir(template):
            make_template()
        for name in {trial.begins_with for trial in trials.values()}:
            stores.add_template(template / name)
        load_what_commands_need(trials, template, stores)
        needed_s = {name: run_trial(trial, template, stores, 0)[2] for name, trial in trials.items()}
        while killed.total() < kills:
            name = min(trials, key=killed.__getitem__)
            kill_after_s = moments.uniform(0.001, 1) * needed_s[name]
            try:
                was_killed, count, _ = run_trial(trials[name], template, stores, kill_after_s)
            except (LossError, StoreError, sqlite3.Error, DBAPIError):
                print(f"{name}, killed after {kill_after_s:.3f} s:\n{traceback.format_exc()}")
                was_killed, count = True, 0
                failed[name] += 1
            killed[name] += was_killed
            acknowledged[name] += count if was_killed else 0
    print(f"{'':22}{'Kills':>7}{'Acknowledged before':>22}{'Failed checks':>16}")
    for name in trials:
        print(f"{name:22}{killed[name]:7,}{acknowledged[name]:22,}{failed[name]:16,}")
    print(f"{'all':22}{killed.total():7,}{acknowledged.total():22,}{failed.total():16,}")
    return 1 if failed.total() else 0


if __name__ == "__main__":
    if not hasattr(os, "waitid"):
        print("Skipped: this system cannot fork and watch a process.")
    else:
        parser = argparse.ArgumentParser(description=__doc__)
        parser.add_argument("kills", type=int, nargs="?", default=1000)
        parser.add_argument("--postgres", metavar="URL", help="Any database of a server on which it may make others.")
        sys.exit(main(**vars(parser.parse_args())))
