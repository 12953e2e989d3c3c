"""Tells mkdocstrings which names are public. It reads the source, where `coilwatch.__all__` is not written out."""

from griffe import Extension

import coilwatch


class PublicNames(Extension):
    def on_module_members(self, *, mod, **_):
        if mod.path == "coilwatch":
            mod.exports = list(coilwatch.__all__)
