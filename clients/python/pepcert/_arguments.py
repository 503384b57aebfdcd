"""A call's method and keywords as a request to the command."""

from __future__ import annotations

import math
import numbers
import os
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Union

from ._errors import InvalidInput
from ._process import ask
from ._values import Array, number_text, parameter_text, steps_text

Path = Union[str, "os.PathLike[str]"]
Method = Union[Path, Array, Sequence[Any]]

SWITCHES = {"relaxed", "tight", "absolute", "cumulative", "simple", "rate", "guess", "all", "strict"}
OTHER_BOUND = {"tight": "relaxed", "relaxed": "tight"}
# For these, False says something too.
CHOICES = {"header", "index"}
# What a step table or a built-in method takes. A problem file has only its own parameters.
SETTING = (
    "N", "L", "R", "mu", "step", "momentum", "sequence", "measure", "initial", "relaxed", "tight", "family",
    "name", "repeat", "absolute", "cumulative", "decimal", "layout", "header", "index",
)


def flags(options: Mapping[str, object]) -> list[str]:
    words = []
    for name, value in options.items():
        flag = name.replace("_", "-")
        if value is None:
            continue
        if name in SWITCHES | CHOICES:
            if value not in (True, False):
                raise InvalidInput(f"{name} must be True or False, and not {value!r}")
            words += [f"--{flag}"] if value else [f"--no-{flag}"] if name in CHOICES else []
        elif name == "time_limit" and isinstance(value, numbers.Real) and not isinstance(value, bool):
            words += [] if value == math.inf else [f"--{flag}={float(value)}"]
        else:
            text = number_text(value, name)
            words += [f"-{flag}", text] if len(flag) == 1 else [f"--{flag}={text}"]
    return words


def _left_out(command: str, values: Mapping[str, object]) -> list[str]:
    """To switch one of the two bounds off is to ask for the other."""
    off = [name for name in OTHER_BOUND if values.get(name) is not None and not values[name]]
    if len(off) > 1:
        raise InvalidInput("tight and relaxed cannot both be False")
    others = [OTHER_BOUND[name] for name in off]
    # All but bound compute one of the two unasked.
    usual = {"bound": None, "optimize": "relaxed"}.get(command, "tight")
    return [f"--{name}" for name in others if name != usual and not values.get(name)]


def _is_wanted(name: str, value: object) -> bool:
    if value not in (None, True, False):
        raise InvalidInput(f"{name} must be True or False; the result holds the {name}, which has a method save")
    return value is None or bool(value)


def path_word(path: Path) -> str:
    """A path object is always a file, even if it is spelt as a built-in name is."""
    word = os.path.expanduser(os.fsdecode(path))
    is_bare = not isinstance(path, str) and not any(mark in word for mark in (os.sep, "."))
    return os.path.join(os.curdir, word) if is_bare or word.startswith("-") else word


class Subject:
    """What a call is about. `parameters` has the names that a problem declares, and is None for steps."""

    def __init__(self, method: Method | None) -> None:
        self.files: dict[str, str | None] = {}
        self.parameters: list[str] | None = None
        self.words: list[str] = []
        self.is_built_in = False
        if method is None:
            return
        if isinstance(method, str) and len(method.splitlines()) > 1:
            name = "problem.pep"
            self.files[name] = method
        elif isinstance(method, (str, os.PathLike)):
            name = path_word(method)
        else:
            name = "steps.json"
            self.files[name] = steps_text(method)
        found = ask({"inspect": name, "files": self.files})["result"]
        self.parameters = found.get("parameters")
        self.is_built_in = found["kind"] == "method"
        self.words = [f"--method={name}" if self.is_built_in else name]

    def ask(
        self,
        command: str,
        keywords: Mapping[str, object],
        set: Mapping[str, object] | None,
        options: Mapping[str, object],
        more: Iterable[str] = (),
        outputs: Mapping[str, str] = {},
    ) -> dict[str, Any]:
        """`options` are the function's own keywords.

        `outputs` has a file's ending for each flag that saves one. An option of that name may switch it off.
        """
        if set is not None and not isinstance(set, Mapping):
            raise InvalidInput('set takes names with their values, such as {"h": 1.5}')
        if command in ("rate", "sweep", "optimize"):
            # These keywords mean the problem's parameter, if it has one of that name that `set` does not give.
            own = [name for name in ("rho", "simple") if name in (self.parameters or []) and name not in (set or {})]
            keywords = {**keywords, **{name: options[name] for name in own if options.get(name) is not None}}
            options = {name: value for name, value in options.items() if name not in own}
        given = self._settings(command, keywords, set or {}, options)
        # No file of the user's is hidden by such a name.
        names = {flag: f"<{flag}>.{ending}" for flag, ending in outputs.items() if _is_wanted(flag, options.get(flag))}
        others = {name: value for name, value in options.items() if name not in outputs}
        reply = ask({
            "args": [command, *self.words, *given, *flags(others), *more, *flags(names)],
            "files": {**self.files, **dict.fromkeys(names.values())},
        })
        return {**reply, "files": {flag: reply["files"][name] for flag, name in names.items()}}

    def _settings(
        self, command: str, keywords: Mapping[str, object], set: Mapping[str, object], options: Mapping[str, object]
    ) -> list[str]:
        for name in keywords:
            if name in set:
                raise InvalidInput(f"{name} is given both as a keyword and in set; keep the one that you mean")
        values = {**keywords, **set}
        if self.parameters is None:
            known = [name for name in SETTING if name != "family" or command == "optimize"]
            for name in values:
                if name not in known:
                    raise InvalidInput(f"only a problem file could have {name}; steps take {', '.join(known)}")
            return flags(values) + _left_out(command, values)

        for name in self.parameters:
            remedy = f'give the parameter as set={{"{name}": …}}'
            if options.get(name) is not None and name not in set:
                raise InvalidInput(f"{name} is both an option and a parameter; {remedy}, and the keyword is the option")
            # Python respells keywords, so that ℓ=1 arrives as l=1.
            respelt = unicodedata.normalize("NFKC", name)
            if respelt != name and respelt in keywords:
                raise InvalidInput(f"Python reads the keyword {name} as {respelt}; {remedy}, or the other likewise")
        return [f"--set={name}={parameter_text(value, name)}" for name, value in values.items()]
