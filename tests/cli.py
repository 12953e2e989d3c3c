"""Runs the command line as a user does, from `main()` to the exit code."""

import gc
import io
import json
import logging
import os
import subprocess
import sys
import warnings
from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from coilwatch.cli import main

_HIDDEN_BY_PYTHON = (DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning)


def coilwatch(*arguments, expect=0, stdin="", own_process=False):
    """Run a command, check its exit code against one or several, and return what it printed.

    It runs in the test's process, so it sees what the test has patched. Ask for `own_process` where the process is
    the subject: what it imports, such as a plug-in, what native code prints, or what differs between starts.
    """
    run = _run_in_own_process if own_process else _run_here
    done = run([str(argument) for argument in arguments], stdin)
    expected = expect if isinstance(expect, tuple) else (expect,)
    assert done.returncode in expected, f"exit code {done.returncode}: {done.stderr}"
    assert "Traceback" not in done.stderr
    return done


def coilwatch_json(*arguments, **options):
    return json.loads(coilwatch(*arguments, "--json", **options).stdout)


def _run_in_own_process(arguments, stdin):
    command = [sys.executable, "-m", "coilwatch", *arguments]
    return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", timeout=300)


def _run_here(arguments, stdin):
    command = ["coilwatch", *arguments]
    stdout, stderr = _pipe(), _pipe()
    exit_code = 0
    with _as_a_new_process(), patch.multiple(sys, argv=command, stdin=_pipe(stdin), stdout=stdout, stderr=stderr):
        try:
            main()
        except SystemExit as end:
            exit_code = end.code or 0
    return subprocess.CompletedProcess(command, exit_code, _text_in(stdout), _text_in(stderr))


def _pipe(text=""):
    return io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8")


def _text_in(pipe):
    pipe.seek(0)
    return pipe.read()


@contextmanager
def _as_a_new_process():
    """Give a command the logging and warnings of a new Python, and afterwards undo what it set for its process."""
    log = logging.getLogger("coilwatch")
    with ExitStack() as stack:
        stack.enter_context(patch.dict(os.environ))
        stack.enter_context(patch("coilwatch.cli.stop_cleanly_on_sigterm"))  # SIGTERM must still end the test run.
        stack.callback(gc.set_threshold, *gc.get_threshold())
        stack.enter_context(patch.object(gc, "freeze"))  # It would keep the garbage of earlier tests for ever.

        stack.callback(log.setLevel, log.level)
        stack.enter_context(patch.object(log, "handlers", []))
        stack.enter_context(patch.object(logging.root, "handlers", []))

        stack.enter_context(warnings.catch_warnings())
        warnings.resetwarnings()
        for category in _HIDDEN_BY_PYTHON:
            warnings.simplefilter("ignore", category)
        warnings.showwarning = _print_warning
        yield


def _print_warning(message, category, filename, lineno, file=None, line=None):
    sys.stderr.write(warnings.formatwarning(message, category, filename, lineno, line))
