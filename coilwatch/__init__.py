"""Fault diagnosis and remaining life for power transformers.

`__all__` is the public API; every other module is internal. Names load on first use, which keeps start-up quick.
"""

import ast
from importlib import import_module
from pkgutil import get_data


def _read_homes() -> dict[str, str]:
    """Return the module of each public name, from the imports in `__init__.pyi`."""
    stub = ast.parse(get_data(__name__, "__init__.pyi"))
    imports = [statement for statement in stub.body if isinstance(statement, ast.ImportFrom)]
    return {alias.name: statement.module for statement in imports for alias in statement.names}


_HOMES = _read_homes()
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'coilwatch' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
