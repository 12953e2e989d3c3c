"""Names the code behind an assessment, so that new code makes a sweep redo it."""

import hashlib
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path

import engine
import rul_models
import signatures
from coilwatch.version import __version__
from rul_models.registry import BUILT_IN, ENTRY_POINT_GROUP


@cache
def model_versions() -> str:
    """Return a text such as "coilwatch 1.0 (3f2a9c01); my-models 2.1".

    The digest tells apart installs from git that have the same version.
    """
    digest = hashlib.sha256()
    for package in (engine, rul_models, signatures):
        for source in sorted(Path(package.__path__[0]).rglob("*.py"), key=Path.as_posix):
            digest.update(source.read_bytes().replace(b"\r\n", b"\n"))
    plugins = {
        f"{point.dist.name} {point.dist.version}"
        for point in entry_points(group=ENTRY_POINT_GROUP)
        if point.dist and BUILT_IN.get(point.name) != point.value
    }
    return "; ".join([f"coilwatch {__version__} ({digest.hexdigest()[:8]})", *sorted(plugins)])
