"""Errors and warnings. Lines and columns count from 1, and 0 means unknown."""

from dataclasses import dataclass


class Error(Exception):
    """Bad input, or a limit reached. It prints as the command's message does."""

    __module__ = "hearsay"

    def __init__(
        self, message: str, *, file: str = "", line: int = 0, column: int = 0, cause: str = "", remedy: str = ""
    ) -> None:
        super().__init__(message)
        self.file = file
        self.line = line
        self.column = column
        self.cause = cause
        self.remedy = remedy


def refusal(file: str, line: int, cause: str, remedy: str) -> Error:
    place = f"{file}:{line}" if line else file
    return Error(f"{place}: error: {cause}\n  help: {remedy}", file=file, line=line, cause=cause, remedy=remedy)


@dataclass(frozen=True)
class Diagnostic:
    """A warning, such as that an action of the spec never occurs."""

    file: str
    line: int
    column: int
    cause: str
    remedy: str
    text: str

    def __str__(self) -> str:
        return self.text
