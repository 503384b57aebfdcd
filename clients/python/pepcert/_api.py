"""One function for each question. Each turns its arguments into a request, and the reply into a result."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, Optional, TypeVar, Union, overload

from ._arguments import Method, Path, Subject, flags, path_word
from ._documents import Figure
from ._errors import InvalidInput, PepcertWarning
from ._process import ask
from ._records import record
from ._results import Bound, Claim, Explanation, Optimum, Proof, Rate, Result, Theorem, Verdict, WorstCase
from ._sweep import Sweep
from ._values import Number, Value, number_text, tune_flags, vary_flags

Set = Optional[Mapping[str, Value]]
Order = Literal["linear", 1, 2]
Tune = Union[str, Sequence[str], Mapping[str, Optional[tuple[Optional[Number], Optional[Number]]]]]
ProofFile = Union[Theorem, Path, Mapping[str, Any]]
T = TypeVar("T", bound=Result)

MOST_NOTES = 5
AS_ROUNDED = "The upper bound is shown only with irrational numbers rounded, and may be false for their true values."


def _result(kind: type[T], reply: dict[str, Any], fields: Mapping[str, Any] = {}, **given: Any) -> T:
    found = reply["result"] if isinstance(reply["result"], dict) else {}
    return record(kind, {**found, **fields}, text=reply["text"], json=reply["result"], **given)


def _figure(reply: dict[str, Any]) -> Figure | None:
    svg = reply["files"].get("plot")
    return Figure(svg) if svg else None


def _doubts(found: Mapping[str, Any], *statuses: str) -> list[str]:
    """What someone who reads only a number would miss."""
    # The notes on steps whose tight bound was found only describe the result.
    is_described = "iterate" in found and found.get("tight", {}).get("status") == "optimal"
    return [
        *(f"The status is {status}." for status in statuses if status not in ("optimal", "proved")),
        *(f"Hidden assumption, on line {own['line']}: {own['text']}" for own in found.get("assumptions", [])),
        *([AS_ROUNDED] if "upper" in found.get("onlyAsRounded", []) else []),
        *found.get("input", {}).get("notes", []),
        *([] if is_described else found.get("notes", [])),
    ]


def _warn(doubts: Iterable[str]) -> None:
    text = "\n".join(dict.fromkeys(doubts))
    if text:
        warnings.warn(text, PepcertWarning, stacklevel=3)


def bound(method: Method, /, *, set: Set = None, time_limit: float | None = None, **parameters: Value) -> Bound:
    """The worst case of a method, from both sides: `bound("fista.pep", N=5).tight.upper`.

    `method` is a path, the text of a problem, a built-in name such as "ogm", or steps as a list or an array.
    The keywords are a problem's parameters, or else the setting of the steps, such as `mu` and `measure`.
    `set` takes parameters whose names cannot be keywords.
    """
    reply = Subject(method).ask("bound", parameters, set, {"time_limit": time_limit})
    found = reply["result"]
    _warn(_doubts(found, (found.get("tight") or found["relaxed"])["status"]))
    return _result(Bound, reply)


@overload
def prove(
    method: Path,
    /,
    *,
    claim: Number,
    simple: None = None,
    for_all: str | Sequence[str] | None = None,
    from_: int | None = None,
    set: Set = None,
    time_limit: float | None = None,
    **parameters: Value,
) -> Claim: ...


@overload
def prove(
    method: Method,
    /,
    *,
    simple: bool | None = None,
    claim: None = None,
    set: Set = None,
    time_limit: float | None = None,
    **parameters: Value,
) -> Proof: ...


def prove(
    method: Method,
    /,
    *,
    simple: bool | None = None,
    claim: Number | None = None,
    for_all: Any = None,
    from_: Any = None,
    set: Set = None,
    time_limit: float | None = None,
    **parameters: Any,
) -> Proof | Claim:
    """As `bound`, with a proof in exact arithmetic. `simple` makes one that is fit for `explain`.

    With a `claim` it proves or refutes that bound on a problem's objective, for every N from `from_` unless N is given.
    Each parameter that `for_all` names is a symbol: `prove("descent.pep", claim="L/(4*N + 2)", for_all=["L > 0"])`.
    """
    subject = Subject(method)
    asked = {"claim": claim, "for_all": for_all, "from_": from_}
    # Without a claim, a keyword that names one of the problem's parameters is that parameter.
    own = {name: value for name, value in asked.items() if value is not None and name in (subject.parameters or [])}
    if any(value is not None for name, value in asked.items() if name not in own):
        if simple:
            raise InvalidInput("simple is about the proof of a number, and does not go with a claim")
        question = {"claim": claim, "from": from_, "time_limit": time_limit}
        claimed = _prove_claim(subject, parameters, set, question, for_all)
        _warn(_doubts(claimed.json, claimed.status))
        return claimed
    parameters.update(own)
    options = {"simple": simple, "time_limit": time_limit}
    reply = subject.ask("bound", parameters, set, options, outputs={"proof": "json"})
    found, made = reply["result"], reply["result"]["proof"]
    # The notes on a proof that has both its sides only describe it.
    described = made["notes"] if None not in (made.get("upper"), made.get("lower")) else []
    statuses = (made["status"], (found.get("tight") or found["relaxed"])["status"])
    _warn(doubt for doubt in _doubts(found, *statuses) if doubt not in described)
    sides = {name: made.get(name) for name in ("status", "upper", "lower", "onlyAsRounded")}
    return _result(Proof, reply, sides, proof=reply["files"]["proof"])


def _for_all(for_all: object) -> list[str]:
    conditions = [] if for_all is None else [for_all] if isinstance(for_all, str) else for_all
    if not isinstance(conditions, (list, tuple)) or not all(isinstance(own, str) for own in conditions):
        raise InvalidInput('for_all takes comparisons as text, such as ["L > 0", "0 < h <= 1"]')
    return [f"--for-all={own}" for own in conditions]


def _prove_claim(
    subject: Subject, parameters: Mapping[str, Value], set: Set, options: Mapping[str, object], for_all: object
) -> Claim:
    if subject.parameters is None:
        raise InvalidInput("a claim is about a problem, and not about steps; examples() lists some")
    reply = subject.ask("prove", parameters, set, options, _for_all(for_all), {"proof": "json"})
    # The command saves the instance of a counterexample where it would save a proof.
    saved, is_proved = reply["files"]["proof"], reply["result"]["status"] == "proved"
    return _result(Claim, reply, proof=saved if is_proved else None, instance=None if is_proved else saved)


def rate(
    problem: Path,
    /,
    *,
    order: Order | None = None,
    history: int | None = None,
    simple: bool | None = None,
    rho: Value | None = None,
    for_all: str | Sequence[str] | None = None,
    plot: bool | None = None,
    up_to: int | None = None,
    label: str | None = None,
    set: Set = None,
    time_limit: float | None = None,
    **parameters: Value,
) -> Rate:
    """A bound for every N, with its proof: `rate("halpern.pep").formula`. `problem` is a path or text.

    `for_all` has comparisons, whose parameters become symbols that the formula may name.
    `rho` fixes a linear rate and seeks its least constant, and `simple` prefers a short proof to a tight bound.
    `plot=True` also draws the rate over the tight bound for each N, `up_to` 20 by default. Each costs a solve.
    """
    options = {
        "order": order, "history": history, "simple": simple, "rho": rho,
        "plot": plot, "up_to": up_to, "label": label, "time_limit": time_limit,
    }
    subject = Subject(problem)
    if subject.is_built_in or not isinstance(problem, (str, os.PathLike)):
        raise InvalidInput("a rate needs a problem with a loop, and steps are for one N; examples() lists some")
    outputs = {"proof": "json", **({} if plot is None else {"plot": "svg"})}
    reply = subject.ask("rate", parameters, set, options, _for_all(for_all), outputs)
    # What the command says beside a proved rate is about its figure, such as that it was cut short.
    remarks = reply["messages"] if plot and reply["result"]["status"] == "proved" else []
    _warn([*_doubts(reply["result"], reply["result"]["status"]), *remarks])
    return _result(Rate, reply, proof=reply["files"]["proof"], figure=_figure(reply))


def worst_case(
    method: Method,
    /,
    *,
    plot: bool | None = None,
    label: str | None = None,
    set: Set = None,
    time_limit: float | None = None,
    **parameters: Value,
) -> WorstCase:
    """A run that attains the bound, with its figure unless `plot` is False. It takes what `bound` takes."""
    options = {"plot": plot, "label": label, "time_limit": time_limit}
    reply = Subject(method).ask("worst-case", parameters, set, options, outputs={"plot": "svg"})
    _warn(_doubts(reply["result"], reply["result"]["status"]))
    return _result(WorstCase, reply, figure=_figure(reply))


def sweep(
    method: Method,
    /,
    vary: Mapping[str, Value] | None = None,
    *,
    guess: bool | None = None,
    rate: bool | None = None,
    order: Order | None = None,
    history: int | None = None,
    simple: bool | None = None,
    plot: bool | None = None,
    label: str | None = None,
    axes: Literal["log", "semilog", "linear"] | None = None,
    set: Set = None,
    time_limit: float | None = None,
    **parameters: Value,
) -> Sweep:
    """The bound over a grid of one or two parameters: `sweep("fista.pep", {"N": range(1, 11)})`.

    `guess` conjectures a formula in N, and `rate` proves a rate at each point in place of the bound.
    `time_limit` is for each point.
    """
    options = {
        "guess": guess, "rate": rate, "order": order, "history": history, "simple": simple,
        "plot": plot, "label": label, "axes": axes, "time_limit": time_limit,
    }
    reply = Subject(method).ask("sweep", parameters, set, options, vary_flags(vary), {"plot": "svg"})
    points = reply["result"]["points"] if guess else reply["result"]
    notes = list(dict.fromkeys(note for point in points for note in point.get("notes", [])))
    unanswered = [point for point in points if point["status"] not in ("optimal", "proved")]
    errors = [point["error"]["message"] for point in unanswered if "error" in point]
    count = f"{len(unanswered)} of {len(points)} points are not {'proved' if rate else 'optimal'}."
    _warn([*([count] if unanswered else []), *errors[:1], *notes[:MOST_NOTES]])
    return _result(Sweep, reply, {"points": points}, notes=notes, is_rate=bool(rate), figure=_figure(reply))


def optimize(
    method: Method | None = None,
    /,
    tune: Tune | None = None,
    *,
    rate: bool | None = None,
    order: Order | None = None,
    history: int | None = None,
    simple: bool | None = None,
    starts: int | None = None,
    seed: int | None = None,
    set: Set = None,
    time_limit: float | None = None,
    **parameters: Value,
) -> Optimum:
    """Tunes a problem's parameters, as in `optimize("anchored.pep", tune={"w": (0, 1)})`, or designs steps.

    With `rate` it minimises the proved rate. Steps are designed from nothing, as in
    `optimize(N=3, family="schedule")`, or from the steps that are given as `method`.
    """
    options = {
        "rate": rate, "order": order, "history": history, "simple": simple,
        "starts": starts, "seed": seed, "time_limit": time_limit,
    }
    subject = Subject(method)
    if subject.is_built_in:
        raise InvalidInput(f'a search starts from steps; run("steps", "--method", "{method}", "-N", n) gives them')
    if subject.parameters is None:
        subject.words = [f"--start={word}" for word in subject.words]
    reply = subject.ask("optimize", parameters, set, options, tune_flags(tune))
    _warn(_doubts(reply["result"], reply["result"]["status"]))
    return _result(Optimum, reply)


def _about_proof(command: str, proof: ProofFile, words: list[str]) -> dict[str, Any]:
    if isinstance(proof, Theorem):
        if proof.proof is None:
            raise InvalidInput(f"nothing was proved, so there is no proof to {command}")
        text = proof.proof
    elif isinstance(proof, Mapping):
        text = json.dumps(dict(proof), default=_json_value)
    elif isinstance(proof, str) and proof.lstrip().startswith("{"):
        text = proof
    elif isinstance(proof, (str, os.PathLike)) and len(os.fsdecode(proof).splitlines()) == 1:
        return ask({"args": [command, path_word(proof), *words]})
    else:
        raise InvalidInput(f"{command} takes what prove or rate returns, or a proof file's path, text or JSON")
    return ask({"args": [command, "proof.json", *words], "files": {"proof.json": text}})


def _json_value(value: object) -> object:
    return value.tolist() if hasattr(value, "tolist") else number_text(value, "an entry of the proof")


def verify(
    proof: ProofFile,
    /,
    *,
    N: int | None = None,
    all: bool = False,
    step: Number | None = None,
    digits: int | None = None,
    L: Number | None = None,
    R: Number | None = None,
    solve: bool = True,
    strict: bool = False,
    time_limit: float | None = None,
) -> Verdict:
    """Checks a proof or a certificate. One that is rejected gives a verdict that is false, and no exception.

    `proof` is what `prove` or `rate` returns, a file's path, text or JSON, or the name of one of the paper's
    certificates, as in `verify("ogm", N=10)`. With `strict`, whatever holds only as rounded is rejected.
    """
    if solve not in (True, False):
        raise InvalidInput(f"solve must be True or False, and not {solve!r}")
    if isinstance(proof, Theorem):
        # The file of a proof about steps is for L = R = 1.
        L, R = (own if given is None and own != 1 else given for given, own in ((L, proof.L), (R, proof.R)))
    options = {"N": N, "all": all, "step": step, "digits": digits, "L": L, "R": R, "time_limit": time_limit}
    reply = _about_proof("verify", proof, flags({**options, "strict": strict}) + ([] if solve else ["--no-solve"]))
    _warn(_doubts(reply["result"]))
    return _result(Verdict, reply)


def explain(proof: ProofFile, /) -> Explanation:
    """Checks a proof, and writes it out as a paper would. It is best made by `rate`, or with `simple=True`."""
    return _result(Explanation, _about_proof("explain", proof, []))


def examples() -> dict[str, str]:
    """The gallery: each name, with what it is."""
    return {own["name"]: own["summary"] for own in run("examples")}


def example(name: str, /) -> str:
    """The text of a problem from the gallery, which the other functions take."""
    return str(run("examples", "--", name)["source"])


def run(*arguments: Number | Path) -> Any:
    """What `pepcert ARGUMENTS --json` prints, for any command: `run("compare", "gm", "ogm", "-N", "1-5")`."""
    words = [os.fspath(own) if isinstance(own, os.PathLike) else number_text(own, "an argument") for own in arguments]
    return ask({"args": words, "wording": "flags"})["result"]
