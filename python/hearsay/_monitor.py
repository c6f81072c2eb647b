"""Checks events as they happen: all in one place, or each lifeline's where it runs."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from . import _core
from ._logs import Frame
from ._spec import Spec, SpecSource
from ._values import Record, Scalar, flattened, frame_records, is_frame, plain_record


@dataclass(frozen=True)
class Verdicts:
    """What held at one event. It is true if every rule did."""

    violated: tuple[str, ...]
    lets: dict[str, bool]

    @property
    def ok(self) -> bool:
        return not self.violated

    def __bool__(self) -> bool:
        return self.ok


@dataclass(frozen=True)
class LateVerdict:
    """A rule that looks ahead, at an event that was fed before the call that settled it."""

    rule: str
    event: int
    """From 1: what `Monitor.events` was just after that event."""
    undecided: bool
    """The trace ended before its deadline. Otherwise it is violated."""


def _event(record: object, number: int) -> tuple[str, list[tuple[str, Scalar]]]:
    fields = plain_record(record, "event", number)
    action = fields.pop("action", "")
    return str(action), list(flattened("", fields))


def _verdicts(spec: Spec, rules: list[bool], lets: list[bool]) -> Verdicts:
    return Verdicts(tuple(name for name, holds in zip(spec.rules, rules) if not holds), dict(zip(spec.lets, lets)))


class Monitor:
    """Checks a whole trace. Feed each lifeline's events in order, and a send before its receives.

    With `lateness`, such as "0" or "2s", a deadline has passed once an event's time is that far beyond it.
    Without, a missed deadline is known only at finish().
    """

    def __init__(
        self,
        spec: Spec | SpecSource,
        *,
        lateness: str | None = None,
        date_order: Literal["dmy", "mdy", "ymd"] | None = None,
        time_format: str | None = None,
    ) -> None:
        self.spec = spec if isinstance(spec, Spec) else Spec(spec)
        self._core = _core.Monitor(self.spec._core, lateness, date_order or "", time_format or "")

    def step(self, action: str, fields: Record | None = None, /, **more: object) -> Verdicts:
        """Takes one event, whose fields come in a dict or as keywords."""
        return self.feed([{**(fields or {}), **more, "action": action}])[0]

    def feed(self, records: Iterable[Record] | Frame) -> list[Verdicts]:
        """Takes many events, each with its action in the field `action`."""
        given: Any = frame_records(records, "event") if is_frame(records) else records
        events = [_event(record, number) for number, record in enumerate(given, self.events + 1)]
        return [_verdicts(self.spec, *verdicts) for verdicts in self._core.feed(self.spec._core, events)]

    def late(self) -> list[LateVerdict]:
        """The violations that the last step(), feed() or finish() made certain at events fed before it."""
        return self._named(self._core.late())

    def finish(self) -> list[LateVerdict]:
        """Ends the trace, and settles every verdict that still waits. No event can follow until reset()."""
        return self._named(self._core.finish())

    def _named(self, late: list[tuple[int, int, bool]]) -> list[LateVerdict]:
        return [LateVerdict(self.spec.rules[rule], event + 1, undecided) for rule, event, undecided in late]

    def finals(self) -> dict[str, bool]:
        """Of the trace so far, which may go on."""
        return {name: holds for name, holds, _ in self._core.finals()}

    def failing_members(self) -> dict[str, list[str]]:
        """For a final with an `all` that fails, the first few members that break it."""
        return {name: members for name, _, members in self._core.finals() if members}

    def warnings(self) -> list[str]:
        return self._core.warnings()

    @property
    def events(self) -> int:
        """In the trace so far, without those that the spec ignores."""
        return self._core.events()

    def reset(self) -> None:
        self._core.reset()

    def save(self) -> bytes:
        return self._core.save()

    def restore(self, saved: bytes) -> None:
        self._core.restore(saved)


def _spec_for_nodes(spec: Spec | SpecSource) -> Spec:
    return spec if isinstance(spec, Spec) else Spec(spec, distribute_automata=True)


class Node:
    """The monitor of one process, or of one member of a family. Its state travels in tokens."""

    def __init__(self, spec: Spec | SpecSource, lifeline: str) -> None:
        self.spec = _spec_for_nodes(spec)
        self._core = _core.Node(self.spec._core, lifeline)

    def step(
        self, action: str, fields: Record | None = None, /, tokens: Iterable[bytes] = (), **more: object
    ) -> Verdicts:
        """Takes this lifeline's next event.

        The tokens are the message() of each message that it receives, and the state() of each other lifeline
        that it lies on.
        """
        event = _event(dict(fields or {}) | more | {"action": action}, 0)
        return _verdicts(self.spec, *self._core.step(self.spec._core, event, list(tokens))[0])

    def message(self, channel: str | None = None) -> bytes:
        """The token for a message that the last event sends; by default on the spec's first channel."""
        return self._core.message(0 if channel is None else self.spec._core.channel(channel))

    def state(self) -> bytes:
        """The token for the others in a shared action, for finals(), or to save."""
        return self._core.state()

    @property
    def ended(self) -> bool:
        """Whether the member has met its family's `until`."""
        return self._core.ended()

    def reset(self) -> None:
        self._core.reset()

    def restore(self, state: bytes) -> None:
        self._core.restore(state)


def finals(spec: Spec | SpecSource, states: Iterable[bytes]) -> dict[str, bool]:
    """From the last state() of every process, and of every member that there was."""
    return {name: holds for name, holds, _ in _spec_for_nodes(spec)._core.finals_of(list(states))}


def token_to_text(token: bytes) -> str:
    """Safe in HTTP headers, URLs and JSON strings."""
    return _core.token_to_text(token)


def token_from_text(spec: Spec | SpecSource, text: str) -> bytes:
    return _spec_for_nodes(spec)._core.token_from_text(text)
