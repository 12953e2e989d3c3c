"""A fleet's summary at the terminal: instructions first, then the assets in service, then the others."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeVar

from coilwatch.cli.terminal import print_table, say

if TYPE_CHECKING:
    from coilwatch.store import AssetSummary
    from engine.assessment import Assessment, ExamAdvice, Instruction

Row = TypeVar("Row", bound="Assessment | AssetSummary")


def print_instructions(assets: Iterable[Row]) -> None:
    """Print every instruction of these assets and their compartments, with its reason and its checks."""
    in_order = sorted(assets, key=lambda asset: not asset.in_service)
    by_name = {
        asset.id if asset.in_service else f"{asset.id} (out of service)": asset.instructions for asset in in_order
    }
    named = {asset.id for asset in in_order}
    for asset in in_order:
        others = (part for part in asset.parts if part.id not in named)
        by_name |= {f"{part.id} (compartment of {asset.id})": part.instructions for part in others}
    if not any(by_name.values()):
        return
    say("INSTRUCTIONS")
    for name, instructions in by_name.items():
        if instructions:
            say(f"  {' '.join(name.split())}")
        for depth, line in _instruction_lines(instructions):
            say("  " * depth + " ".join(line.split()))
    say()


def _instruction_lines(instructions: Sequence["Instruction"]) -> Iterator[tuple[int, str]]:
    """Yield each line on one asset's instructions, with how far it is indented."""
    from reports.instructions import energised_text, further_checks, further_evidence, standing_text

    for index, instruction in enumerate(instructions):
        yield 2, instruction.text
        if because := further_evidence(instruction.because, instructions[:index]):
            yield 3, f"Why: {because}"
        yield 3, standing_text(instruction)
        checks = further_checks(instruction, instructions[:index])
        if instruction.checks and not checks:
            yield 3, "Its checks are among those above."
        for check in checks:
            yield 3, f"{'Met' if check.met else 'Missing'}: {check.title}"
    if energised := energised_text(instructions):
        yield 2, energised


def action_lines(assessment: "Assessment") -> Iterator[str]:
    """Yield any compartment's alarm, what to do, and the evidence that the instructions above it have not given."""
    from reports.instructions import further_evidence
    from reports.summaries import brief_part_text

    yield from (f"Compartment {brief_part_text(part)}." for part in assessment.parts if part.is_pressing)
    if assessment.service != "retired":
        yield f"Do: {assessment.action}"
    if evidence := further_evidence(assessment.evidence, assessment.instructions):
        yield f"Why: {evidence}"


def advice_line(advice: "ExamAdvice") -> str:
    """Return one test of a plan: what to test, whether the unit must be off, and why."""
    outage = " (needs an outage)" if advice.outage else ""
    return f"{advice.title}{outage}. {advice.reason}"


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
