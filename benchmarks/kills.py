"""Kills commands at seeded moments, and checks that nothing acknowledged is lost: `python -m benchmarks.kills [KILLS]`.

Each trial runs real commands on a copy of a small SQLite store, in a fork of this process, so that no kill is wasted on
start-up. The moment is a seeded share of the processor time that the commands need, so a busy machine does not shift
it. The signal is that of the processor-time timer, left unhandled, which ends a process as abruptly as SIGKILL.
"""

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
from collections import Counter
from contextlib import chdir, closing, redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass, field
from pathlib import Path

import typer

from benchmarks.fleets import AS_OF, write_fleet_csv
from coilwatch import Store, StoreError, import_reading, read_files, record_results, restore_store, sweep
from coilwatch.cli import app
from coilwatch.store.database.backup import checksum_of
from coilwatch.store.database.restore import open_backup
from coilwatch.store.outbox import Outbox

SEED = 17
STORE = "coilwatch.db"
FORMAT_1 = Path(__file__).parents[1] / "tests" / "compatibility" / "format_1" / "store.db"
FILES, ROWS_A_FILE, ENTRIES, ARCING_ASSETS = 3, 40, 5, 6
COMMAND = typer.main.get_command(app)


class LossError(Exception):
    """The store does not hold what it should."""


def expect(is_so: object, what: str) -> None:
    if not is_so:
        raise LossError(what)


def query(statement: str, file: str | Path = STORE) -> list[tuple]:
    """Read a store without Coilwatch."""
    with closing(sqlite3.connect(file)) as connection:
        return connection.execute(statement).fetchall()


def checksum(file: str | Path = STORE) -> int:
    with Store(file) as store, store.database.reading() as connection:
        return checksum_of(connection)


@dataclass
class Trial:
    """Commands to kill, in a folder that starts as a copy of the template. `check` gets how many were acknowledged."""

    commands: list[str] = field(default_factory=list)

    def prepare(self) -> None:
        self.samples = query("SELECT * FROM sample")

    def act_meanwhile(self, is_alive) -> int | None:
        """Return the number of acknowledgements, if they come another way than by the commands' ends."""
        return None

    def check(self, acknowledged: int) -> None:
        Store(STORE).close()
        expect(query("PRAGMA integrity_check") == [("ok",)], "the store is damaged")
        expect(query("SELECT * FROM sample")[: len(self.samples)] == self.samples, "earlier samples changed")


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
        added = query("SELECT results FROM sample")[len(self.samples) :]
        waters = [json.loads(results)["water"] for (results,) in added]
        expect(acknowledged <= len(waters) <= acknowledged + 1, f"{len(waters)} entries of {acknowledged}")
        expect(waters == list(range(1, len(waters) + 1)), "entries are missing or doubled")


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
        with Store(STORE) as store, store.database.job_lock("sweep") as is_free:
            expect(is_free, "the sweep lock was left behind")
            urgent = [each for each in store.summaries() if each.id.startswith("ARC") and each.condition == "urgent"]
            news = [each for each in Outbox(store.database).notices() if each.message["asset"].startswith("ARC")]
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
        kept = [checksum(path) for path in Path().glob(f"{STORE}.before-restore-*") if path.is_file()]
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
    KEPT = "SELECT taken, results, bounds, file FROM sample UNION ALL SELECT date, kind, note, '' FROM event"

    def __init__(self) -> None:
        super().__init__(["list --json"])

    def prepare(self) -> None:
        shutil.copyfile(FORMAT_1, STORE)
        self.rows = query(self.KEPT)

    def check(self, acknowledged: int) -> None:
        expect(not acknowledged or query("SELECT * FROM alembic_version") != [("coilwatch_1",)], "the upgrade is lost")
        Store(STORE).close()
        expect(query(self.KEPT) == self.rows, "rows changed in the upgrade")
        expect(query(self.KEPT, f"{STORE}.format-1") == self.rows, "the copy in the old format differs")
        expect(query("PRAGMA integrity_check") == [("ok",)], "the store is damaged")


def make_template() -> None:
    """A swept store with new alarms that await a sweep, a backup from before those, and files to import."""
    header = "asset,date,h2,ch4,c2h6,c2h4,c2h2\n"
    for number in range(FILES):
        rows = [f"N{number}-{row // 4},2025-0{row % 4 + 1}-01,{10 + row},5,4,3,0\n" for row in range(ROWS_A_FILE)]
        Path(f"new{number}.csv").write_text(header + "".join(rows))
    Path("arcs.csv").write_text(header + "".join(f"ARC{n},{AS_OF},400,80,10,120,150\n" for n in range(ARCING_ASSETS)))
    with Store(STORE, create=True) as store:
        import_reading(store, read_files(write_fleet_csv(Path("fleet.csv"), 10, 5)))
        record_results(store, None, "E1", {"h2": 10}, taken=AS_OF, create={})
        sweep(store, as_of=AS_OF)
        store.backup("backup.db")
        Outbox(store.database).register(["webhook"])
        import_reading(store, read_files("arcs.csv"))


def run_commands(commands: list[str], pipe: int, kill_after_s: float) -> None:
    """In the child: run each command, and acknowledge its end."""
    quiet = os.open(os.devnull, os.O_WRONLY)
    os.dup2(quiet, 1)
    os.dup2(quiet, 2)
    signal.setitimer(signal.ITIMER_PROF, kill_after_s)
    for command in commands:
        COMMAND.main(["--log-level", "error", *command.split()], standalone_mode=False)
        os.write(pipe, b"+")


def run_trial(trial: Trial, template: Path, kill_after_s: float) -> tuple[bool, int, float]:
    """Return whether it was killed, its acknowledgements and its processor time. With no time, it runs to the end."""
    with tempfile.TemporaryDirectory() as folder, chdir(shutil.copytree(template, folder, dirs_exist_ok=True)):
        trial.prepare()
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
        trial.check(acknowledged)
        return code != 0, acknowledged, usage.ru_utime + usage.ru_stime


def load_what_commands_need(trials: dict[str, Trial], template: Path) -> None:
    """Run each command once in this process, so that its forks start warm."""
    import coilwatch.web.app
    import coilwatch.web.server  # noqa: F401

    for trial in trials.values():
        with tempfile.TemporaryDirectory() as folder, chdir(shutil.copytree(template, folder, dirs_exist_ok=True)):
            trial.prepare()
            with Path(os.devnull).open("w") as quiet, redirect_stdout(quiet), redirect_stderr(quiet):
                if not isinstance(trial, Server):
                    COMMAND.main(["--log-level", "error", *trial.commands[0].split()], standalone_mode=False)


def main(kills: int) -> int:
    for name in [name for name in os.environ if name.startswith("COILWATCH_")]:
        del os.environ[name]  # No trial may reach a real store or receiver.
    trials = {
        "import": Import(),
        "entry": Entry(),
        "sweep": Sweep(),
        "backup": Backup(),
        "restore": Restore(),
        "restore over damage": RestoreOverDamage(),
        "migration": Migration(),
        "server": Server(),
    }
    moments, killed, acknowledged, failed = random.Random(SEED), Counter(), Counter(), Counter()
    with tempfile.TemporaryDirectory() as folder:
        template = Path(folder)
        with chdir(template):
            make_template()
        load_what_commands_need(trials, template)
        needed_s = {name: run_trial(trial, template, 0)[2] for name, trial in trials.items()}
        while killed.total() < kills:
            name = min(trials, key=killed.__getitem__)
            kill_after_s = moments.uniform(0.001, 1) * needed_s[name]
            try:
                was_killed, count, _ = run_trial(trials[name], template, kill_after_s)
            except (LossError, StoreError, sqlite3.Error):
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
        sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 1000))
