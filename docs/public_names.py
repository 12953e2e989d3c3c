"""Tells mkdocstrings what the source does not spell out: `coilwatch.__all__`, and the gas methods' whole docstrings."""

from griffe import Extension

import coilwatch
from coilwatch.services.assessing import gas_methods


class PublicNames(Extension):
    def on_module_members(self, *, mod, **_):
        if mod.path == "coilwatch":
            mod.exports = list(coilwatch.__all__)
        if mod.path == gas_methods.__name__:
            for name in mod.members.keys() & coilwatch.__all__:
                mod[name].docstring.value = getattr(gas_methods, name).__doc__
