"""Runs the command line as a user does, in a process of its own."""

import json
import subprocess
import sys


def coilwatch(*arguments, expect=0):
    done = subprocess.run(
        [sys.executable, "-m", "coilwatch", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        stdin=subprocess.DEVNULL,
        timeout=300,
    )
    assert done.returncode == expect, f"exit code {done.returncode}: {done.stderr}"
    assert "Traceback" not in done.stderr
    return done


def coilwatch_json(*arguments):
    return json.loads(coilwatch(*arguments, "--json").stdout)
