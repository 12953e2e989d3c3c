"""Model inputs that hold one number or many."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic_core import core_schema

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Numbers:
    """Marks an `Array` input. It accepts a number, a sequence, or text such as "0.1,0.2"."""

    low: float = -1e15
    high: float = 1e15
    logged: bool = False  # a logger's record: its missing and impossible readings are dealt with when it is cleaned

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self._validate)

    def _validate(self, given: Any) -> Array:
        try:
            values = np.array(given.split(",") if isinstance(given, str) else given, dtype=np.float64, ndmin=1)
        except (TypeError, ValueError, OverflowError):
            raise ValueError("must be a number or a list of numbers") from None
        if values.ndim != 1 or values.size == 0:
            raise ValueError("must be a number or a flat list of numbers, not empty")
        if not (self.logged and values.size > 1) and not self.low <= values.min() <= values.max() <= self.high:
            raise ValueError(f"must be from {self.low:g} to {self.high:g}")
        return values
