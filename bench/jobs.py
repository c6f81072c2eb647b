"""The logs that bench/run makes, and the commands that it times on them."""

import re
from dataclasses import dataclass
from pathlib import Path

from measure import BUILD, HEARSAY, ROOT, Job, output_of, race, report

Counts = dict[str, int]


@dataclass
class Scale:
    """What every log's length is multiplied by."""

    factor: float = 1

    def __call__(self, events: int = 2_000_000) -> int:
        return max(round(events * self.factor), 1000)


scaled = Scale()


def spec_named(name: str) -> Path:
    return ROOT / "bench/specs" / f"{name}.pdl"


def rules_of(spec: Path) -> dict[str, str]:
    return {match[1]: match[0] for match in re.finditer(r"^rule (\w+):.*(?:\n .*)*", spec.read_text(), re.MULTILINE)}


def make(program: str, kind: str, events: int, *more: int) -> Counts:
    """Writes a log into the current folder, and returns each rule's violation count."""
    lines = output_of([BUILD / f"bench-make-{program}", kind, *map(str, (events, *more))]).splitlines()
    return {name: int(count) for name, count in map(str.split, lines)}


def counts_in(summary: str) -> Counts:
    rows = re.findall(r"^(\w+) +(?:holds|violated at ([\d,]+)|undecided)", summary, re.MULTILINE)
    return {name: int(count.replace(",", "") or 0) for name, count in rows}


def check(spec: Path, expected: Counts, *arguments: str) -> Job:
    wanted = {name: expected[name] for name in rules_of(spec)}
    return Job([HEARSAY, "check", spec, *arguments], lambda output: wanted.items() <= counts_in(output).items())


def check_alone(spec: Path, expected: Counts, *arguments: str) -> Job:
    return check(spec, expected, "--threads", "1", *arguments)


def floor(kind: str, events: int, *logs: str) -> Job:
    return Job([BUILD / "bench-floor", kind, *logs], lambda output: output.startswith(f"{events} "))


def rate(seconds: float, events: int) -> str:
    return f"{events / seconds / 1e6:.3g} M/s"


def against_floor(work: str, spec: Path, kind: str, expected: Counts, logs: list[str], most: float, events: int) -> None:
    base, one, default = race(floor(kind, events, *logs), check_alone(spec, expected, *logs), check(spec, expected, *logs))
    figure = f"{one / base:.2f} x the floor's time ({rate(one, events)}, floor {rate(base, events)})"
    report(f"{work}, one thread", figure, f"<= {most}", one / base <= most)
    target = ">= 1.5" if kind == "flat" else ""
    report("  default threads", f"{one / default:.2f} x as fast ({rate(default, events)})", target, not target or one / default >= 1.5)
