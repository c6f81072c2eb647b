"""The many ways to give logs, reduced to files and texts."""

import io
import itertools
import json
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any, Protocol, TypeAlias

from ._errors import refusal
from ._spec import Document, file_document
from ._values import Record, frame_records, is_frame, plain_record


class Frame(Protocol):
    """A pandas DataFrame."""

    @property
    def iloc(self) -> Any:
        ...


Log: TypeAlias = str | os.PathLike[str] | Frame | Iterable[Record] | io.IOBase
Logs: TypeAlias = Log | Iterable[Log] | Mapping[str, Log]


_encode = json.JSONEncoder(ensure_ascii=False).encode


def _json_line(record: object) -> bytes:
    line = _encode(record)
    if "Infinity" in line:
        # JSON has no such word, but a number that large reads as infinite.
        line = re.sub(r'("(?:[^"\\]|\\.)*")|Infinity', lambda found: found[1] or "1e999", line)
    return f"{line}\n".encode()


def _document(log: Any, name: str) -> Document:
    if isinstance(log, (str, os.PathLike)):
        return file_document(log)
    if isinstance(log, io.IOBase):
        content = getattr(log, "read")()
        return os.fsencode(name), content.encode(errors="surrogateescape") if isinstance(content, str) else content
    if isinstance(log, Mapping) or not isinstance(log, Iterable):
        cause = f"this log is of type {type(log).__name__}"
        raise refusal(name, 0, cause, "give a path, a data frame, or a list with a dict for each record")
    lines = io.BytesIO()
    for line, record in enumerate(frame_records(log, name) if is_frame(log) else log, 1):
        lines.write(_json_line(plain_record(record, name, line)))
    return os.fsencode(name), lines.getvalue()


def log_documents(logs: Any) -> list[Document]:
    if isinstance(logs, Mapping):
        return [_document(log, str(name)) for name, log in logs.items()]
    if isinstance(logs, (str, io.IOBase)) or is_frame(logs) or not isinstance(logs, Iterable):
        return [_document(logs, "log")]
    rest = iter(logs)
    first = list(itertools.islice(rest, 1))
    if not first or isinstance(first[0], Mapping):
        return [_document(itertools.chain(first, rest), "log")]
    return [_document(log, f"log{number}") for number, log in enumerate(itertools.chain(first, rest), 1)]
