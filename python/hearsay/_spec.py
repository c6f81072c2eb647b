"""Specs, given as text or as a path."""

import os
from typing import Literal, TypeAlias

from . import _core

Document: TypeAlias = tuple[bytes, bytes | None]
"""A name, and the content unless that is in the file of this name."""

Gossip: TypeAlias = Literal["clocks", "bounded", "cascade"]
SpecSource: TypeAlias = str | os.PathLike[str]


def spec_document(spec: SpecSource) -> Document:
    if isinstance(spec, str):
        # A statement has a space after its keyword, and a path seldom does.
        is_path = "\n" not in spec and (len(spec.split()) == 1 or spec.endswith(".pdl") or os.path.isfile(spec))
        if not is_path:
            return b"spec", spec.encode()
    return file_document(spec)


def file_document(path: str | os.PathLike[str]) -> Document:
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError("a path cannot hold a null character")
    return name, None


class Spec:
    """A spec that is compiled once for many monitors and nodes. It never changes."""

    def __init__(
        self, spec: SpecSource, *, gossip: Gossip = "clocks", distribute_automata: bool = False, **limits: int
    ) -> None:
        options: dict[str, object] = {"gossip": gossip, "distribute_automata": distribute_automata, **limits}
        self._core = _core.Spec(spec_document(spec), options)
        self.rules = tuple(self._core.rules())
        self.lets = tuple(self._core.lets())
        self.finals = tuple(self._core.finals())
        self.channels = tuple(self._core.channels())
