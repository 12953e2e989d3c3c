"""Reads the answers to the upload preview's questions about names that may be typing errors."""

from collections.abc import Mapping, Sequence

from coilwatch.errors import InputError
from coilwatch.store.importing.newcomers import Newcomer

_NEW, _SAME_AS = "new", "same:"


def answers_of(form: Mapping[str, str], newcomers: Sequence[Newcomer]) -> dict[str, str]:
    """Return each name that the user called a typing error, with the asset that it means. None may be left open."""
    same_as = {}
    for new in newcomers:
        answer = form.get(f"asset.{new.id}", "")
        if not new.near_misses or answer == _NEW:
            continue
        if answer not in [_SAME_AS + meant for meant in new.near_misses]:
            raise InputError(f"Nothing was stored. Go back, and say whether {new.id} is a new asset or a typing error.")
        same_as[new.id] = answer.removeprefix(_SAME_AS)
    # An asset may be a typing error for one that is itself a typing error.
    return {name: same_as.get(meant, meant) for name, meant in same_as.items()}
