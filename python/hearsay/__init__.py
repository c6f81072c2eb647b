"""Checks ordering rules on concurrent and distributed systems. docs/python.md is the manual."""

from . import _core
from ._check import Report, Violation, check
from ._errors import Diagnostic, Error
from ._monitor import LateVerdict, Monitor, Node, Verdicts, finals, token_from_text, token_to_text
from ._prove import Claim, ProofReport, prove
from ._spec import Spec

__version__ = _core.version
__all__ = [
    "Claim",
    "Diagnostic",
    "Error",
    "LateVerdict",
    "Monitor",
    "Node",
    "ProofReport",
    "Report",
    "Spec",
    "Verdicts",
    "Violation",
    "check",
    "finals",
    "prove",
    "token_from_text",
    "token_to_text",
]
