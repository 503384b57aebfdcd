"""Typed records from the command's JSON."""

from __future__ import annotations

import dataclasses
import re
from functools import lru_cache
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

T = TypeVar("T")


@lru_cache(maxsize=None)
def _fields(kind: type) -> list[tuple[str, str, Any]]:
    """Each field with its name in JSON and its type: `from_` is `from`, and `back_off` is `backOff`."""
    hints = get_type_hints(kind)
    return [
        (field.name, re.sub("_(.?)", lambda found: found[1].upper(), field.name), hints[field.name])
        for field in dataclasses.fields(kind)
    ]


def _decoded(hint: Any, value: Any) -> Any:
    origin, inner = get_origin(hint), get_args(hint)
    if origin is list:
        return [_decoded(inner[0], item) for item in value or []]
    if origin is dict:
        return {name: _decoded(inner[1], item) for name, item in (value or {}).items()}
    if value is None:
        return None
    if origin is Union and inner[1:] == (type(None),):
        return _decoded(inner[0], value)
    if dataclasses.is_dataclass(hint):
        kind: Any = hint
        return record(kind, value)
    return float(value) if hint is float else value


def record(kind: type[T], json: dict[str, Any], /, **given: Any) -> T:
    """A field that the JSON lacks is None, or empty if it is a list or a dict."""
    any_kind: Any = kind
    read = {name: _decoded(hint, json.get(key)) for name, key, hint in _fields(any_kind) if name not in given}
    return kind(**read, **given)
