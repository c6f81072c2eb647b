"""Decides rules and finals over all traces, as `hearsay prove` does."""

from dataclasses import dataclass

from . import _core
from ._errors import Diagnostic
from ._spec import SpecSource, spec_document


@dataclass(frozen=True)
class Claim:
    """It is true if it was proved."""

    name: str
    holds: bool | None
    """None if the search reached `max_states`."""
    witness: list[str] | None
    """If it does not hold, the actions of a shortest trace that shows so."""
    states: int

    def __bool__(self) -> bool:
        return self.holds is True


@dataclass(frozen=True, repr=False, eq=False)
class ProofReport:
    """It is true if every claim was proved, and prints as the command does."""

    ok: bool
    claims: dict[str, Claim]
    warnings: list[Diagnostic]
    _text: str

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return "\n".join([*map(str, self.warnings), self._text])


def prove(
    spec: SpecSource,
    *,
    deadlock: bool = False,
    only: str | None = None,
    reduce: bool = True,
    strict: bool = False,
    **limits: int,
) -> ProofReport:
    """Decides each rule and final of a spec, which is given as text or as a path. Raises Error for bad input."""
    options: dict[str, object] = {"deadlock": deadlock, "only": only, "reduce": reduce, "strict": strict, **limits}
    found = _core.prove(spec_document(spec), options)
    claims = {
        name: Claim(name, holds, witness if holds is False else None, states)
        for name, holds, witness, states in found["claims"]
    }
    warnings = [Diagnostic(**warning) for warning in found["warnings"]]
    return ProofReport(found["ok"], claims, warnings, found["text"].removesuffix("\n"))
