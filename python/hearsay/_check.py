"""Checks whole logs, as `hearsay check` does."""

import functools
import html
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from . import _core
from ._errors import Diagnostic, Error, refusal
from ._logs import Logs, log_documents
from ._spec import Document, Gossip, SpecSource, spec_document


@dataclass(frozen=True)
class Violation:
    rule: str
    event: int
    """The record's position in its file, from 1."""
    file: str
    line: int
    action: str | None
    record: str
    """As the file has it."""
    explanation: str


@dataclass(frozen=True, repr=False, eq=False)
class Report:
    """What a check found. It is true if it is `ok`, and prints as the command does."""

    ok: bool
    complete: bool
    """False after `fail_fast` has stopped the check, or if a log is cut off inside a record."""
    events: int
    ignored: int
    rules: dict[str, int]
    """How often each rule is violated."""
    violations: list[Violation]
    """The first `keep` of each rule."""
    finals: dict[str, bool]
    failing_members: dict[str, list[str]]
    """For a final with an `all` that fails, the first few members that break it."""
    undecided: dict[str, int]
    """For a rule that has some, the number of events whose deadline lies past the end of the log."""
    warnings: list[Diagnostic]
    _text: str
    _draw: Callable[[], str]

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        """With the warnings, which the command prints on standard error."""
        return "\n".join([*map(str, self.warnings), self._text])

    def html(self) -> str:
        """The page of `hearsay view`. The files are read again for it."""
        return self._draw()

    def _repr_html_(self) -> str:
        # The frame keeps the page's styles and scripts apart from the notebook's.
        text = f"<pre>{html.escape(repr(self))}</pre>"
        try:
            page = html.escape(self.html())
        except Error as error:
            return f"{text}<pre>The page cannot be drawn: {html.escape(str(error))}</pre>"
        style = "width: 100%; height: 640px; border: 0"
        return f'{text}<iframe title="hearsay" sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'


def _several(texts: str | Sequence[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)


def check(
    spec: SpecSource,
    logs: Logs,
    *,
    format: str | None = None,
    action: str | None = None,
    sort_by: str | Sequence[str] = (),
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    time_format: str | None = None,
    encoding: str | None = None,
    pattern: str | Sequence[str] = (),
    skip_bad_lines: bool = False,
    records: str | None = None,
    columns: str | Sequence[str] = (),
    clock: str | None = None,
    in_sequence: bool = False,
    each: bool = False,
    delimiter: str | None = None,
    execution: int | None = None,
    projection: str | Sequence[str] = (),
    allow_missing_sends: bool = False,
    lateness: str | None = None,
    threads: int | None = None,
    gossip: Gossip = "clocks",
    strict: bool = False,
    fail_fast: bool = False,
    explain: bool = False,
    window: int | None = None,
    show: int | None = None,
    keep: int | None = None,
    **limits: int,
) -> Report:
    """Checks logs against a spec, which is given as text or as a path.

    A log is a path, an open file, an iterable of dicts or a pandas frame. Several logs make one trace, and
    come in a list, or in a dict that names them. The options are the command's flags, and so are limits such
    as `max_waiting`. Raises Error for bad input.
    """
    options = {name: value for name, value in locals().items() if name not in ("spec", "logs", "explain", "limits")}
    options.update(limits, sort_by=_several(sort_by), pattern=_several(pattern), projection=_several(projection))
    options["columns"] = ",".join(_several(columns))
    arguments = spec_document(spec), log_documents(logs), options
    found = _core.check(*arguments)
    return Report(
        ok=found["ok"],
        complete=found["complete"],
        events=found["events"],
        ignored=found["ignored"],
        rules={name: count for name, count, _ in found["rules"]},
        violations=[Violation(**violation) for violation in found["violations"]],
        finals={name: holds for name, holds, _ in found["finals"]},
        failing_members={name: members for name, _, members in found["finals"] if members},
        undecided={name: count for name, _, count in found["rules"] if count},
        warnings=[Diagnostic(**warning) for warning in found["warnings"]],
        _text=found["explained_text" if explain else "text"].removesuffix("\n"),
        _draw=functools.partial(_draw, *arguments),
    )


def _draw(spec: Document, logs: list[Document], options: dict[str, object]) -> str:
    for name, content in (spec, *logs):
        if content is None and (name == b"-" or not os.path.isfile(name)):
            cause = "this is a pipe or is gone, so it cannot be read again"
            raise refusal(os.fsdecode(name), 0, cause, "keep the file until the page has been drawn")
    return _core.view(spec, logs, options)
