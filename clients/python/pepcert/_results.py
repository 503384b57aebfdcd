"""What the functions return. Fields have the names of the command's JSON, and are None where they do not apply."""

from __future__ import annotations

import base64
import html
import os
from dataclasses import dataclass
from typing import Any, Literal, Optional, Union

from ._arguments import Path
from ._documents import Figure, save_text
from ._errors import InvalidInput, PepcertError
from ._process import ask

Status = Literal["optimal", "inaccurate", "time-limit", "infeasible", "unbounded"]
Vector = list[float]

# Characters of a proof file. A notebook would wait for a longer one to be checked again before it showed the theorem.
MOST_TYPESET = 50_000


@dataclass(frozen=True)
class Sides:
    """A side that is not finite is None."""

    upper: Optional[float]
    lower: Optional[float]


@dataclass(frozen=True)
class Assumption:
    """Something that a problem file assumes without saying so."""

    kind: str
    line: int
    text: str


@dataclass(frozen=True)
class Multiplier:
    """A table's has `i` and `j`, and a problem file's has `label` and `condition`."""

    value: Any
    i: Union[int, str, None]
    j: Union[int, str, None]
    label: Optional[str]
    condition: Optional[str]


@dataclass(frozen=True, repr=False)
class Tight(Sides):
    """The worst case. Where `evidence` is "residuals" a side is an estimate, and only `checked` is sure to hold."""

    status: Status
    evidence: Optional[Literal["checked", "residuals"]]
    checked: Optional[Sides]
    only_as_rounded: list[Literal["upper", "lower"]]
    tolerance: Optional[Literal["relative", "absolute"]]
    multipliers: list[Multiplier]

    def __repr__(self) -> str:
        evidence = f", evidence={self.evidence!r}" if self.evidence else ""
        return f"Tight(status={self.status!r}, upper={self.upper}, lower={self.lower}{evidence})"


@dataclass(frozen=True)
class Relaxed:
    """The optimum of (D), with its point. Where `evidence` is "residuals", `value` is an estimate."""

    status: Status
    value: Optional[float]
    least: Optional[float]
    lambda_: Vector
    tau: Vector
    gamma: Optional[float]
    evidence: Optional[Literal["checked", "residuals"]] = None
    checked: Optional[Sides] = None


@dataclass(frozen=True, repr=False)
class Result:
    """`text` is the command's report, which is what is shown, and `json` is all of its JSON."""

    text: str
    json: Any
    notes: list[str]

    def __repr__(self) -> str:
        return "\n".join([self.text, *(note for note in self.notes if note not in self.text)])


@dataclass(frozen=True, repr=False)
class Stated(Result):
    """A result with the question that it answers. The first four fields are for a problem file, the rest for steps."""

    parameters: dict[str, Any]
    objective: Optional[str]
    assumptions: list[Assumption]
    sharp: Optional[bool]
    iterate: Optional[str]
    measure: Optional[str]
    initial: Optional[str]
    L: Optional[float]
    R: Optional[float]
    mu: Optional[float]


@dataclass(frozen=True, repr=False)
class Drawn(Result):
    """A result with a figure."""

    figure: Optional[Figure]

    def _repr_svg_(self) -> str | None:
        return self.figure.svg if self.figure else None

    def _repr_html_(self) -> str | None:
        """A notebook shows only one form, and the figure alone would hide the report."""
        if self.figure is None:
            return None
        image = base64.b64encode(self.figure.svg.encode()).decode()
        return f'<img src="data:image/svg+xml;base64,{image}" alt="The figure"><pre>{html.escape(repr(self))}</pre>'


@dataclass(frozen=True, repr=False)
class Bound(Stated):
    tight: Optional[Tight]
    relaxed: Optional[Relaxed]


@dataclass(frozen=True, repr=False)
class Theorem(Stated):
    """A result that comes with a proof. `proof` is the text of the proof file, or None if nothing was proved."""

    proof: Optional[str]

    def save(self, path: Path) -> None:
        """Writes the proof file, which `pepcert verify` checks."""
        if self.proof is None:
            raise InvalidInput("nothing was proved, so there is no proof to save")
        save_text(path, self.proof)

    def _repr_markdown_(self) -> str | None:
        if self.proof is None or len(self.proof) > MOST_TYPESET:
            return None
        try:
            reply = ask({"args": ["explain", "proof.json"], "files": {"proof.json": self.proof}})
        except PepcertError:
            # A proof of the lower side alone has no theorem to typeset. The report is shown.
            return None
        return str(reply["result"]["theorem"])


@dataclass(frozen=True, repr=False)
class Proof(Theorem):
    """`upper` and `lower` are proved in exact arithmetic, and rounded outwards."""

    status: Literal["proved", "unproved"]
    upper: Optional[float]
    lower: Optional[float]
    only_as_rounded: list[Literal["upper", "lower"]]

    def __bool__(self) -> bool:
        return self.upper is not None


@dataclass(frozen=True, repr=False)
class Rate(Theorem, Drawn):
    """`formula` bounds the objective for every N ≥ `from_`. "none" does not mean that the method diverges."""

    status: Literal["proved", "none", "time-limit"]
    formula: Optional[str]
    for_all: list[str]
    from_: Optional[int]
    rho: Optional[float]
    order: Optional[int]
    constant: Optional[float]
    potential: Optional[str]
    only_as_rounded: list[Literal["upper"]]

    def __bool__(self) -> bool:
        return self.status == "proved"


@dataclass(frozen=True)
class Counterexample:
    """At the values in `set`, an instance has the objective `value`, and the claim is `claimed`."""

    set: dict[str, str]
    value: float
    claimed: float


@dataclass(frozen=True, repr=False)
class Claim(Theorem):
    """It is true only if it is proved. `instance` is the text of a counterexample's file, which `verify` checks."""

    status: Literal["proved", "refuted", "undecided", "time-limit"]
    claim: str
    for_all: list[str]
    from_: Optional[int]
    counterexample: Optional[Counterexample]
    instance: Optional[str]

    def __bool__(self) -> bool:
        return self.status == "proved"


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool
    detail: str


@dataclass(frozen=True, repr=False)
class Verdict(Stated):
    """It is true only if it is `valid`. `exact` has the sides as text, which `Fraction` reads."""

    valid: bool
    rigour: Literal["exact", "numerical"]
    bound: Optional[float]
    lower: Optional[float]
    exact: dict[str, str]
    only_as_rounded: list[Literal["upper", "lower"]]
    formula: Optional[str]
    from_: Optional[int]
    checks: list[Check]
    claim: Optional[str] = None
    for_all: Optional[list[str]] = None

    def __bool__(self) -> bool:
        return self.valid


@dataclass(frozen=True, repr=False)
class Explanation(Result):
    """A proof as a paper would print it, in `text`, `latex` and `markdown`. `fragment` is the LaTeX's body."""

    bound: str
    inequalities: int
    squares: int
    latex: str
    fragment: str
    markdown: str

    def save(self, path: Path) -> None:
        """Writes the LaTeX, or for a name that ends in .md or .txt, the Markdown or the text."""
        forms = {".md": self.markdown, ".txt": self.text}
        save_text(path, forms.get(os.path.splitext(path)[1].lower(), self.latex) + "\n")

    def _repr_markdown_(self) -> str:
        return self.markdown


@dataclass(frozen=True)
class Sample:
    x: Vector
    g: Vector
    f: Optional[float]


@dataclass(frozen=True)
class WorstFunction:
    kind: str
    radius: Optional[float]
    curvature: Optional[float]
    value: float
    dimension: int
    points: list[Vector]
    gradients: list[Vector]
    values: Vector


@dataclass(frozen=True, repr=False)
class WorstCase(Stated, Drawn):
    """A problem file's case is in `vectors` and `samples`, and a table's in `points`, `gradients` and `values`."""

    status: Status
    value: Optional[float]
    upper: Optional[float]
    lower: Optional[float]
    evidence: Optional[Literal["checked", "residuals"]]
    checked: Optional[Sides]
    dimension: Optional[int]
    vectors: dict[str, Vector]
    samples: dict[str, list[Sample]]
    points: list[Vector]
    gradients: list[Vector]
    values: Vector
    functions: list[WorstFunction]


@dataclass(frozen=True, repr=False)
class Optimum(Stated):
    """Designed `steps`, or a problem's `tuned` parameters. `set` has those exactly, to be passed to another call.

    `value` is the bound there, or for steps an estimate of it where it differs from `checked`.
    If a rate was tuned, it is the ρ or the constant of `formula`.
    """

    status: Union[Status, Literal["none"]]
    optimum: Optional[Literal["local", "global"]]
    value: Optional[float]
    lower: Optional[float]
    start: Optional[float]
    steps: list[Vector]
    tuned: dict[str, Any]
    set: dict[str, str]
    formula: Optional[str]
    from_: Optional[int]
    evidence: Optional[Literal["checked", "residuals"]] = None
    checked: Optional[Sides] = None
