"""Starts the real server on a free port of the loopback address."""

import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def serving(*arguments: object) -> Iterator[str]:
    """Gives its address, without the last slash."""
    command = [sys.executable, "-m", "coilwatch", "serve", "--port", "0", *map(str, arguments)]
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("wb") as errors:
        server = subprocess.Popen(command, stderr=errors)
        try:
            deadline = time.monotonic() + 120
            while not (found := re.search(r"(http://\S+)/ ", said := log.read_text(encoding="utf-8"))):
                if server.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"the server did not start: {said}")
                time.sleep(0.05)
            yield found[1]
        finally:
            server.terminate()
            server.wait(60)
