"""RUL signatures: which life model runs for which asset, and with what calibration."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from signatures.schema.base import Id, Origin, Section, When
from signatures.yaml_reader import KeyPath

if TYPE_CHECKING:
    from signatures.schema.knowledge import Knowledge


class RulSignature(Section):
    title: str
    asset_type: Id
    component: Id
    model: str
    origin: Origin
    when: When = {}
    parameters: dict[str, Any] = {}

    def broken_references(self, knowledge: "Knowledge", path: KeyPath) -> Iterator[tuple[KeyPath, str]]:
        if self.asset_type not in knowledge.asset_types:
            yield (*path, "asset_type"), f"there is no asset type `{self.asset_type}`"
        if self.component not in knowledge.components:
            yield (*path, "component"), f"there is no component `{self.component}`"
