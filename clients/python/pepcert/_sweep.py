"""A sweep's points, and the same as flat rows for a table."""

from __future__ import annotations

import importlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, Optional, overload

from ._results import Drawn, Sides

Row = dict[str, Any]


@dataclass(frozen=True)
class Failure:
    code: str
    message: str
    line: Optional[int]
    column: Optional[int]


@dataclass(frozen=True)
class Point:
    """A bound has the fields from `upper` to `sharp`, and a rate those from `formula` to `constant`."""

    parameters: dict[str, Any]
    status: str
    upper: Optional[float]
    lower: Optional[float]
    evidence: Optional[Literal["checked", "residuals"]]
    checked: Optional[Sides]
    tolerance: Optional[Literal["relative", "absolute"]]
    sharp: Optional[bool]
    formula: Optional[str]
    from_: Optional[int]
    rho: Optional[float]
    order: Optional[int]
    constant: Optional[float]
    only_as_rounded: list[Literal["upper", "lower"]]
    notes: list[str]
    error: Optional[Failure]


@dataclass(frozen=True)
class Guess:
    """A conjecture, with the N that it was fitted to and those that it was tested at."""

    formula: str
    fitted: list[int]
    tested: list[int]


def _columns(point: Point, is_rate: bool) -> Row:
    if is_rate:
        found = {name.rstrip("_"): getattr(point, name) for name in ("rho", "order", "constant", "formula", "from_")}
    else:
        found = {"upper": point.upper, "lower": point.lower}
    return {**found, "status": point.status}


def _evidence(point: Point) -> Row:
    checked = point.checked or Sides(None, None)
    return {
        "evidence": point.evidence,
        "checked_upper": checked.upper,
        "checked_lower": checked.lower,
        "tolerance": point.tolerance,
    }


@dataclass(frozen=True, repr=False)
class Sweep(Drawn, Sequence[Row]):
    """A sequence of flat rows, so `pandas.DataFrame(sweep)` is its table. `points` has the same as typed objects."""

    points: list[Point]
    is_rate: bool
    guess: Optional[Guess]

    @cached_property
    def _rows(self) -> list[Row]:
        has_evidence = any(point.evidence for point in self.points)
        has_errors = any(point.error for point in self.points)
        rows = []
        for point in self.points:
            found = _columns(point, self.is_rate)
            if has_evidence:
                found.update(_evidence(point))
            if has_errors:
                found["error"] = point.error.message if point.error else None
            # A parameter may be called rho, and then the bare name would be a trap.
            shared = point.parameters.keys() & found.keys()
            rows.append({
                prefix + name if name in shared else name: value
                for prefix, values in (("param_", point.parameters), ("result_", found))
                for name, value in values.items()
            })
        return rows

    @overload
    def __getitem__(self, at: int) -> Row:
        ...

    @overload
    def __getitem__(self, at: slice) -> list[Row]:
        ...

    def __getitem__(self, at: int | slice) -> Row | list[Row]:
        return self._rows[at]

    def __len__(self) -> int:
        return len(self.points)

    def to_pandas(self) -> Any:
        """The rows as a DataFrame. Only this needs pandas."""
        return importlib.import_module("pandas").DataFrame(self._rows)
