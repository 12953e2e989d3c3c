"""The command line. Commands import what they need when they run, so that `--help` stays quick.

A public name needs no import of its own, since `coilwatch.NAME` loads on first use.
"""

import gc
import io
import os
import sys
from typing import Annotated

import typer

from coilwatch.cli import entries, history, names, reading, rounds, work
from coilwatch.cli.files import assess, replay
from coilwatch.cli.fleet import browse, maintenance, notices, serve, sweep, transfer
from coilwatch.cli.help import BySubject, narrowed
from coilwatch.cli.knowledge import kb, layouts, limits
from coilwatch.cli.life import fit, models, plan
from coilwatch.cli.process import LogLevel, start_logging, stop_cleanly_on_sigterm
from coilwatch.cli.terminal import warn
from coilwatch.version import __version__

app = typer.Typer(
    cls=BySubject,
    help="Diagnose power transformers and estimate their remaining life.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_ON_FILES = (assess, replay, reading, models, fit, plan)
_ON_THE_STORE = (browse, sweep, maintenance, serve, transfer, entries, history, names, rounds)
for _commands in (*_ON_FILES, *_ON_THE_STORE):
    app.add_typer(_commands.app)
app.add_typer(kb.app, name="kb")
app.add_typer(layouts.app, name="layout")
app.add_typer(limits.app, name="limit")
app.add_typer(notices.app, name="notices")
app.add_typer(work.app, name="work")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"coilwatch {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
    log_level: Annotated[
        LogLevel | None,
        typer.Option(
            "--log-level",
            envvar="COILWATCH_LOG_LEVEL",
            case_sensitive=False,
            help="[default: info for serve and sweep --every, else warning]",
        ),
    ] = None,
) -> None:
    start_logging(log_level)


def main() -> None:
    """Run the command line. Refused input ends with a message and exit code 2."""
    # The arrays are small and large jobs use a process a core, so numpy's own threads would only get in the way.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    # Start-up and a large fleet both make millions of objects that stay, and at its default the collector rescans them.
    gc.set_threshold(500_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a pipe a code page that cannot hold every asset's name.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    stop_cleanly_on_sigterm()
    try:
        narrowed(app, sys.argv[1:])(prog_name="coilwatch")
    except Exception as error:
        if os.environ.get("COILWATCH_DEBUG"):
            raise
        sys.exit(_report(error))


def _report(error: Exception) -> int:
    from coilwatch.errors import InputError
    from rul_models.interface import ModelError
    from signatures.yaml_reader import KnowledgeError

    if isinstance(error, InputError | KnowledgeError | ModelError):
        warn(f"error: {error}")
        return 2
    if isinstance(error, OSError):
        warn(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
        return 2
    warn(f"internal error: {type(error).__name__}: {error}\nSet COILWATCH_DEBUG=1 to see where it happened.")
    return 1
