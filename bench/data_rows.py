"""The rows of bench/run for rules about values, time, the future and concurrency."""

import re
from collections.abc import Callable
from pathlib import Path

from jobs import Counts, against_floor, check_alone, floor, make, rate, rules_of, scaled, spec_named
from measure import peak_bytes, race, report


def timescales() -> None:
    events = scaled(1_000_000)
    rules = rules_of(spec_named("timescales"))
    ratios: dict[str, list[float]] = {name: [] for name in rules}
    for bound in (10, 1000):
        expected = make("data-log", "timed", events, bound)
        for name, text in rules.items():
            Path("one.pdl").write_text(re.sub(r"\d+", lambda number: str(int(number[0]) * bound // 10), text))
            flags = "".join(re.findall(r"\.(\w)", text))
            base, ours = race(floor(f"timed:{flags}", events, "log.jsonl"), check_alone(Path("one.pdl"), expected, "log.jsonl"))
            ratios[name].append(ours / base)
    for name, (short, long) in ratios.items():
        report(f"`{name}`, bounds of 10 and 1,000", f"{short:.2f} and {long:.2f} x the floor's time", "<= 1.5", max(short, long) <= 1.5)


def stores() -> None:
    events = scaled(1_000_000)
    expected = make("data-log", "stores", events, 16)
    against_floor("`before` with a key, 16 hosts", spec_named("stores"), "hosts", expected, ["log.jsonl"], 5, events)


def replies() -> None:
    events = scaled(1_000_000)
    expected = make("data-log", "replies", events, 1)
    against_floor("`after within 1s` with a key", spec_named("replies"), "replies", expected, ["log.jsonl"], 5, events)


def races() -> None:
    events = scaled()
    (seconds,) = race(check_alone(spec_named("race"), make("data-log", "race", events), "log.std"))
    report("the race rule, one thread", rate(seconds, events), ">= 8 M/s", events / seconds >= 8e6)


def growth(work: str, spec: str, events: int, write: Callable[[int], Counts]) -> None:
    """Linear work costs as much for an event in a log four times as long."""
    short, long = (race(check_alone(spec_named(spec), write(size), "log.jsonl"), rounds=2)[0] / size * 1e9 for size in (events, 4 * events))
    report(f"`before` with a key, {work}", f"{short:,.0f} ns an event at {events:,}, {long:,.0f} at {4 * events:,}", "<= 1.5 x", long <= 1.5 * short)


def linear() -> None:
    growth("16 hosts", "stores", scaled(500_000), lambda size: make("data-log", "stores", size, 16))
    growth("1,000 hosts", "stores", scaled(250_000), lambda size: make("data-log", "stores", size, 1000))
    growth("independent requests", "payments", scaled(400_000), lambda size: make("data-log", "payments", size))


def waiting() -> None:
    def peak(spec: str, events: int, lost_in_1000: int) -> int:
        return peak_bytes(check_alone(spec_named(spec), make("data-log", "replies", events, lost_in_1000), "log.jsonl"))

    many = scaled(1_000_000)
    for spec, word in (("answered", "eventually"), ("replies", "after within")):
        few, more = (peak(spec, 2 * requests, 0) / 1e6 for requests in (1000, many))
        # The longer log fills the reader's buffers, which the short one does not.
        report(f"`{word}`, answered requests", f"{few:.1f} MB for 1,000, {more:.1f} MB for {many:,}", "<= 4 MB more", more <= few + 4)
    each = (peak("answered", many, 1000) - peak("answered", many, 0)) / many
    report(f"`eventually`, {many:,} events that wait", f"{each:.1f} bytes each, keys counted", "<= 32", each <= 32)
