"""Worst-case bounds and exact convergence proofs for first-order methods.

    >>> import pepcert
    >>> pepcert.rate(pepcert.example("halpern")).formula
    '4/(N + 1)^2'

The work is done by the pepcert command, which this package carries and runs with Node.js.
"""

import json as _json
from pathlib import Path as _Path

from ._api import bound, example, examples, explain, optimize, prove, rate, run, sweep, verify, worst_case
from ._documents import Figure
from ._errors import InvalidInput, LimitExceeded, NodeNotFound, PepcertError, PepcertWarning, Stopped
from ._process import close
from ._results import Bound, Claim, Explanation, Optimum, Proof, Rate, Verdict, WorstCase
from ._sweep import Sweep

try:
    __version__: str = _json.loads((_Path(__file__).parent / "_command/package.json").read_bytes())["version"]
except FileNotFoundError:
    raise ImportError(
        "this is pepcert's source, which has no command inside; run pip install ./clients/python after npm ci, "
        "and import it from another folder"
    ) from None

__all__ = [
    "bound", "prove", "rate", "worst_case", "sweep", "optimize", "verify", "explain",
    "example", "examples", "run", "close",
    "Bound", "Proof", "Claim", "Rate", "WorstCase", "Sweep", "Optimum", "Verdict", "Explanation", "Figure",
    "PepcertError", "InvalidInput", "LimitExceeded", "Stopped", "NodeNotFound", "PepcertWarning",
]
