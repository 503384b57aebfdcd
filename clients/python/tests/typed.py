"""For the type checker alone. An ignore that is not needed is an error, so each shows a slip that is caught."""

from __future__ import annotations

from fractions import Fraction
from pathlib import Path

import pepcert


def used_rightly() -> tuple[float | None, str | None, bool]:
    tight = pepcert.bound(Path("fista.pep"), N=5, L=Fraction(1, 3)).tight
    pepcert.bound([[1.5], [0.2, 1.8]], measure="gradient")
    pepcert.sweep("gm", {"N": range(1, 7)}, guess=True).points[0].upper
    pepcert.optimize("anchored.pep", tune={"w": (0, None)})
    pepcert.prove("halpern.pep", claim="4/(N + 1)^2", from_=2).counterexample
    pepcert.prove("halpern.pep", N=2).upper
    rate = pepcert.rate("halpern.pep", order=2)
    return tight.upper if tight else None, rate.formula, pepcert.verify(rate).valid


def used_wrongly() -> None:
    pepcert.bound(1.5)  # type: ignore[arg-type]
    pepcert.rate("halpern.pep", order=3)  # type: ignore[arg-type]
    pepcert.rate("halpern.pep").upper  # type: ignore[attr-defined]
    pepcert.verify(pepcert.bound("fista.pep"))  # type: ignore[arg-type]
