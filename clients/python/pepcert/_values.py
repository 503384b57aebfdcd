"""Python's values as the command's text, with no digit lost."""

from __future__ import annotations

import json
import math
import numbers
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol, Union

from ._errors import InvalidInput


class Array(Protocol):
    """A NumPy array or number, a pandas Series, a tensor, or the like."""

    def tolist(self) -> Any:
        ...


# Text is arithmetic, such as "1+sqrt(2)".
Number = Union[int, float, Fraction, Decimal, str]
Value = Union[Number, Array, Sequence[Any]]


def _plain(value: object) -> object:
    value = value.tolist() if hasattr(value, "tolist") else value
    return list(value) if isinstance(value, (tuple, range)) else value


def number_text(value: object, what: str) -> str:
    value = _plain(value)
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        try:
            return str(Fraction(int(value.numerator), int(value.denominator)))
        except ValueError:
            raise InvalidInput(f"{what} has more digits than Python will write") from None
    if not isinstance(value, (float, Decimal)):
        raise InvalidInput(f"{what} must be a number, or arithmetic as text, and not {type(value).__name__}")
    if math.isnan(value):
        raise InvalidInput(f"{what} is NaN")
    if value in (math.inf, -math.inf):
        return "Inf" if value > 0 else "-Inf"
    return str(value) if isinstance(value, Decimal) else repr(float(value)).removesuffix(".0")


def _item_text(value: object, what: str) -> str:
    """Brackets keep text to one item, whatever commas or dashes it holds."""
    return f"({value})" if isinstance(value, str) else parameter_text(value, what)


def parameter_text(value: object, what: str) -> str:
    value = _plain(value)
    if isinstance(value, list):
        return f"[{', '.join(_item_text(item, f'an entry of {what}') for item in value)}]"
    return str(value).lower() if isinstance(value, bool) else number_text(value, what)


def steps_text(steps: object) -> str:
    """A schedule or a table as JSON. The command's reader judges its shape, and where an entry may be blank."""

    def written(item: object) -> object:
        item = _plain(item)
        if isinstance(item, list):
            return [written(entry) for entry in item]
        return None if item is None or item != item else number_text(item, "a step")

    if not isinstance(_plain(steps), list):
        remedy = "; pick its steps, and call to_numpy()" if hasattr(steps, "to_numpy") else ""
        raise InvalidInput(
            "a method is a path, the text of a problem, a built-in name, or a list or array of steps, "
            f"and not {type(steps).__name__}{remedy}"
        )
    return json.dumps(written(steps))


def vary_flags(vary: object) -> list[str]:
    if not isinstance(vary, Mapping) or not vary:
        raise InvalidInput('say what to vary, as in vary={"N": range(1, 11)}')

    def listed(name: str, values: object) -> str:
        values = _plain(values)
        if isinstance(values, str):
            return values
        if not isinstance(values, list) or not values:
            raise InvalidInput(f'the values of {name} must be a list that is not empty, or text such as "0.1:0.1:2"')
        return ",".join(_item_text(value, f"a value of {name}") for value in values)

    return [f"--vary={name}={listed(name, values)}" for name, values in vary.items()]


def tune_flags(tune: object) -> list[str]:
    def ranged(name: str, ends: object) -> str:
        ends = _plain(ends)
        if ends is None or ends == [None, None]:
            return name
        if not isinstance(ends, list) or len(ends) != 2:
            raise InvalidInput(f"the range of {name} must be (low, high), with None for an end that is left open")
        return f"{name}=" + ":".join("" if end is None else number_text(end, f"an end of {name}") for end in ends)

    if isinstance(tune, Mapping):
        tune = [ranged(name, ends) for name, ends in tune.items()]
    names = [] if tune is None else [tune] if isinstance(tune, str) else _plain(tune)
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InvalidInput('tune takes a name, a list of names, or ranges such as {"h": (0, 2)}')
    return [f"--tune={name}" for name in names]
