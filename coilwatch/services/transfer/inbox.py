"""Imports the files that laboratories and historians drop into a folder, and moves each away with its outcome.

On Linux and Windows a file also waits while a program has it open for writing. On Linux that lasts up to ten minutes
after its last change, and works only if the sweep's user owns the file.
"""

import logging
import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path

from coilwatch.errors import InputError
from coilwatch.intake import ReadOptions, read_files
from coilwatch.intake.files.sources import is_text
from coilwatch.services.transfer.importing import import_reading
from coilwatch.store import BaseStore, Stamp, StoreError
from signatures.schema.knowledge import Knowledge

DONE, REFUSED = "done", "refused"
SETTLE_S = 5.0
"""A file counts as complete once it has not changed for so long, and no program is known to be writing it."""
UNFINISHED_SETTLE_S = 30.0
"""The same for one that looks cut off: an empty file, or a table whose last line has no end."""
_LONG_AGO_S = 600
"""A file that last changed before this needs no watching, even if the clock of a file server is somewhat off."""
_WORKING_ENDINGS = (".tmp", ".temp", ".part", ".partial", ".filepart", ".crdownload", ".lock", ".swp", "~")
_SYSTEM_FILES = ("thumbs.db", "desktop.ini")
_LONGEST_STEM_BYTES = 180
_BYTES_OF_A_START = 4096
_CUT_OFF = (
    "its last line has no end, so the file may have been cut off, even within a number. Nothing was stored. Have it "
    "sent again; if it is whole, end its last line, or give it to `coilwatch import`"
)
_UNCONFIRMED = (
    "Nothing was stored: no saved layout matches this PDF, so a person must check the values that are read from it. "
    "Give it to the upload page, which can also save a layout for later reports, or to `coilwatch import`"
)

log = logging.getLogger(__name__)
_Fingerprint = tuple[int, int, int]


@dataclass(frozen=True, slots=True)
class InboxResult:
    """What became of one file. `reason` is empty if it was imported."""

    name: str
    moved_to: Path
    reason: str = ""
    adds_anything: bool = False


class Inbox:
    """One folder. It remembers how long each file has lain unchanged."""

    def __init__(self, folder: Path, options: ReadOptions | None = None) -> None:
        if not folder.is_dir():
            raise InputError(f"{folder}: there is no such folder to take files from")
        self.folder, self._options = folder, options
        self._unchanged_since: dict[Path, tuple[_Fingerprint, float]] = {}

    def complete_files(self) -> list[Path]:
        """Return the files that are ready to be imported, the oldest first."""
        return [path for path, wait_s in self._waits_s().items() if wait_s <= 0 and not _is_open_for_writing(path)]

    def wait_for_present_files(self) -> None:
        """Wait until the files that are there now have had the time to show that they are complete."""
        if (longest_s := max(self._waits_s().values(), default=0)) > 0:
            time.sleep(longest_s)

    def _waits_s(self) -> dict[Path, float]:
        """Look at the folder, and return how much longer each file must stay as it is."""
        now, seen, waits = time.monotonic(), {}, {}
        for path in self._dropped_files():
            with suppress(FileNotFoundError):
                status, fingerprint = path.stat(), _fingerprint(path)
                known, since = self._unchanged_since.get(path, (None, now))
                seen[path] = fingerprint, since if known == fingerprint else now
                needed_s = UNFINISHED_SETTLE_S if _looks_cut_off(path) else SETTLE_S
                is_old = time.time() - max(status.st_mtime, status.st_ctime) > _LONG_AGO_S
                waits[path] = 0 if is_old else seen[path][1] + needed_s - now
        self._unchanged_since = seen
        return dict(sorted(waits.items(), key=lambda item: (seen[item[0]][0][1], item[0].name)))

    def _dropped_files(self) -> Iterator[Path]:
        for path in self.folder.iterdir():
            name = path.name.casefold()
            is_passing = name.startswith((".", "~")) or name.endswith(_WORKING_ENDINGS) or name in _SYSTEM_FILES
            if not is_passing and path.is_file() and not path.is_symlink():
                yield path

    def import_complete_files(self, store: BaseStore, knowledge: Knowledge) -> list[InboxResult]:
        """Import each complete file by itself, all or nothing. If the store fails, the files stay where they are."""
        results: list[InboxResult] = []
        with store.database.job_lock("inbox") as is_ours:
            files = self.complete_files() if is_ours else []
            refusals = self._import_each(files, store, knowledge, results)
            if results:  # A refused file may have needed the assets or ratings of a later one.
                refusals = self._import_each(list(refusals), store, knowledge, results)
            for path, reason in refusals.items():
                results.append(InboxResult(path.name, self._move(path, REFUSED, "reason", reason), reason))
                log.info("Refused %s: %s", path.name, reason)
        return results

    def _import_each(
        self, files: list[Path], store: BaseStore, knowledge: Knowledge, results: list[InboxResult]
    ) -> dict[Path, str]:
        """Add the imported files to `results`, and return the reason for each refused one."""
        refusals = {}
        for path in files:
            try:
                if _looks_cut_off(path) and path.stat().st_size:
                    raise InputError(f"{_printable(path.name)}: {_CUT_OFF}")
                reading = read_files([path], knowledge, self._options)
                if self._has_changed(path):
                    continue
                outcome = import_reading(
                    store, reading, knowledge, Stamp(why=f"{_printable(path.name)} from the inbox")
                )
            except StoreError:
                raise
            except Exception as error:  # No file may stop those behind it for ever.
                if not self._has_changed(path):
                    refusals[path] = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
                    if isinstance(error, InputError) and any(hint.option == "confirm" for hint in error.hints):
                        refusals[path] = _UNCONFIRMED  # Without the code, which is for those who have seen the values.
                continue
            summary = outcome.describe()
            if outcome.number:
                summary += f" `coilwatch withdraw {outcome.number}` would take it back."
            log.info("%s: %s", path.name, summary)
            # A file that has grown meanwhile stays, and is imported again. Nothing is stored twice.
            if not self._has_changed(path):
                report = "\n".join([summary, *reading.fleet.warnings, *outcome.warnings])
                results.append(
                    InboxResult(path.name, self._move(path, DONE, "report", report), "", outcome.adds_anything)
                )
        return refusals

    def _has_changed(self, path: Path) -> bool:
        try:
            return _fingerprint(path) != self._unchanged_since[path][0]
        except FileNotFoundError:
            return True

    def _move(self, path: Path, subfolder: str, kind: str, text: str) -> Path:
        """Move a file without replacing another. Its note is written first, so that it never lies there without one."""
        folder = self.folder / subfolder
        folder.mkdir(exist_ok=True)
        stem = os.fsdecode(os.fsencode(path.stem)[:_LONGEST_STEM_BYTES])
        names = (folder / f"{stem}{f' ({n})' if n > 1 else ''}{path.suffix[:20]}" for n in count(1))
        target = next(name for name in names if not os.path.lexists(name))
        note = f"{datetime.now():%Y-%m-%d %H:%M:%S}\n{text}\n"
        note_path = Path(f"{target}.{kind}.txt")
        note_path.unlink(missing_ok=True)  # Whoever drops files could have left a link of that name.
        note_path.write_text(note, encoding="utf-8", errors="replace")
        return path.rename(target)


def _printable(name: str) -> str:
    return name.encode("utf-8", "replace").decode()


def _fingerprint(path: Path) -> _Fingerprint:
    status = path.stat()
    return status.st_size, status.st_mtime_ns, status.st_ino


def _looks_cut_off(path: Path) -> bool:
    """Return True for an empty file, and for text whose last line has no end. Other kinds show their own damage."""
    try:
        with path.open("rb") as file:
            start = file.read(_BYTES_OF_A_START)
            file.seek(max(0, path.stat().st_size - 4))
            end = file.read().rstrip(b"\0")  # UTF-16 and UTF-32 end in zero bytes.
    except OSError:
        return False  # Reading it will say what is wrong.
    is_json = start.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith((b"[", b"{")) and end.endswith((b"]", b"}"))
    return is_text(start) and not is_json and not end.endswith((b"\n", b"\r", b"\x1a"))


def _is_open_for_writing(path: Path) -> bool:
    """Return True if the system says so. Linux tells a file's owner and root, and Windows tells anyone."""
    if sys.platform == "win32":
        try:
            path.rename(path)
        except OSError:
            return True
    elif sys.platform == "linux":
        import fcntl

        try:
            with path.open("rb") as file:
                # A writer that comes during the lease raises a signal, which must be a harmless one.
                fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)
                fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
        except OSError as error:
            # A network share refuses a lease in the same words, so a file that has lain still for long is taken.
            return isinstance(error, BlockingIOError) and time.time() - path.stat().st_ctime < _LONG_AGO_S
    return False
