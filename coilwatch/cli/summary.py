"""A fleet's summary at the terminal: instructions first, then the assets in service, then the others."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, TypeVar

from coilwatch.cli.terminal import print_table, say

if TYPE_CHECKING:
    from coilwatch.store import AssetSummary
    from engine.assessment import Assessment

Row = TypeVar("Row", bound="Assessment | AssetSummary")


def print_instructions(assets: Iterable[Row]) -> None:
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
    by_service: dict[bool, list[Row]] = {True: [], False: []}
    is_cut = False
    for asset in assets:
        if asset.instructions:
            instructed.append(asset)
        if most is None or len(by_service[asset.in_service]) < most:
            by_service[asset.in_service].append(asset)
        else:
            is_cut = True
    print_instructions(instructed)
    print_by_service(by_service[True] + by_service[False], headers, cells)
    return is_cut


def print_by_service(assets: Sequence[Row], headers: Sequence[str], cells: Callable[[Row], Sequence[object]]) -> None:
    """Print a table of the assets in service, and another of those out of service."""
    if working := [cells(asset) for asset in assets if asset.in_service]:
        print_table(headers, working)
    if idle := [cells(asset) for asset in assets if not asset.in_service]:
        say("\nOut of service:")
        print_table(headers, idle)
