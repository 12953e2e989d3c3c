"""What a reader can choose for a chart. The choices live in the page's address."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field

from coilwatch.web.api.fleet import Day
from reports.charts.time_lines import AxisKind, ChartView


class ChartChoices(BaseModel):
    """The day, the range, the scale and the gases."""

    as_of: Day | Literal[""] = ""
    years: Annotated[int, Field(ge=1, le=200)] | Literal[""] = ""
    scale: AxisKind | Literal[""] = ""
    gas: list[str] = Field([], max_length=20)

    @property
    def chart_view(self) -> ChartView:
        """The choices, as the charts take them."""
        return ChartView(self.years or None, self.scale or None, self.gas)
