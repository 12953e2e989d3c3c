"""A fleet's summary at the terminal: instructions first, then the assets in service, then the others."""

from collections.abc import Callable, Iterable, Sequence
from typing import Protocol, TypeVar

from coilwatch.cli.terminal import print_table, say


class Told(Protocol):
    """An instruction."""

    @property
    def text(self) -> str: ...
    @property
    def because(self) -> str: ...


class Listed(Protocol):
    """An assessment, or a stored summary of one."""

    @property
    def id(self) -> str: ...
    @property
    def in_service(self) -> bool: ...
    @property
    def instructions(self) -> Sequence[Told]: ...


Row = TypeVar("Row", bound=Listed)


def print_instructions(assets: Iterable[Listed]) -> None:
    """Print every instruction of these assets, with its reason. None is ever left out to save room."""
    instructed = sorted((asset for asset in assets if asset.instructions), key=lambda asset: not asset.in_service)
    if not instructed:
        return
    say("INSTRUCTIONS")
    for asset in instructed:
        name = " ".join(asset.id.split())
        say(f"  {name}" if asset.in_service else f"  {name} (out of service)")
        lines = [each.text for each in asset.instructions]
        lines += [f"Why: {because}" for because in dict.fromkeys(each.because for each in asset.instructions)]
        for line in lines:
            say(f"    {' '.join(line.split())}")
    say()


def print_fleet(
    assets: Iterable[Row], headers: Sequence[str], cells: Callable[[Row], Sequence[object]], most: int | None = None
) -> bool:
    """Print the summary of assets that come worst first. Return True if more than `most` of a kind were cut off."""
    instructed = []
    by_service: dict[bool, list[Sequence[object]]] = {True: [], False: []}
    is_cut = False
    for asset in assets:
        if asset.instructions:
            instructed.append(asset)
        if most is None or len(by_service[asset.in_service]) < most:
            by_service[asset.in_service].append(cells(asset))
        else:
            is_cut = True
    print_instructions(instructed)
    if by_service[True]:
        print_table(headers, by_service[True])
    if by_service[False]:
        say("\nOut of service:")
        print_table(headers, by_service[False])
    return is_cut
