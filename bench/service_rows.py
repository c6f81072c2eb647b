"""The rows of bench/run on a service's log, in each of the forms that such logs take."""

import shutil
from pathlib import Path

from jobs import against_floor, check_alone, make, rate, scaled, spec_named
from measure import Job, race, report, time_and_peak

SERVICE = spec_named("service")


def on_json(work: str, spec: str, form: str, floor: str, most: float) -> None:
    events = scaled(1_000_000)
    log = "service.jsonl" if form == "jsonl" else f"{form}.jsonl"
    against_floor(work, spec_named(spec), floor, make("service-log", form, events), [log], most, events)


def service() -> None:
    on_json("service.pdl", "service", "jsonl", "service", 1.1)


def shuffled() -> None:
    on_json("service.pdl, keys shuffled", "service", "shuffled", "shuffled", 1.5)


def messages() -> None:
    on_json("twenty patterns on .msg", "messages", "messages", "messages", 2)


def data() -> None:
    on_json("service-data.pdl", "service-data", "jsonl", "service-data", 2.2)


def text() -> None:
    events = scaled(1_000_000)
    expected = make("service-log", "text", events)
    script = '$4 == "begin:" { live[$3] } $4 == "finish:" { if ($3 in live) delete live[$3]; else bad++ } END { print bad + 0 }'
    awk, *ours = race(
        Job(["mawk", script, "service.text"], lambda output: int(output) == expected["begun"]),
        check_alone(SERVICE, expected, "--pattern", r"^\S+ \w+ \[(?<request>[^\]]+)\] (?<action>[^:]+):", "service.text"),
        check_alone(spec_named("service-text"), expected, "--format", "lines", "service.text"),
    )
    for way, seconds in zip(("--pattern", "action … from"), ours):
        figure = f"{seconds / awk:.2f} x mawk's time ({rate(seconds, events)}, mawk {rate(awk, events)})"
        report(f"service.pdl from text, by {way}", figure, "<= 1", seconds <= awk)


def logfmt() -> None:
    events = scaled(1_000_000)
    lines, pairs = race(*(check_alone(SERVICE, make("service-log", form, events), f"service.{form}") for form in ("jsonl", "logfmt")))
    report("service.pdl from logfmt", f"{pairs / lines:.2f} x the time of JSON Lines ({rate(pairs, events)})", "<= 1", pairs <= lines)


def sort() -> None:
    events = scaled(5_000_000)
    expected = make("service-log", "parts", events)
    parts = [f"part{k}.jsonl" for k in range(4)]

    def row(work: str, logs: list[str]) -> None:
        seconds, peak = time_and_peak(check_alone(SERVICE, expected, "--sort-by", "ts", *logs))
        report(f"--sort-by, {events:,} events {work}", f"{peak / 1e6:.0f} MB, {rate(seconds, events)}", "< 256 MB", peak < 256e6)

    row("in 4 sorted files", parts)
    with open(parts[0], "ab") as joined:
        for part in parts[1:]:
            with open(part, "rb") as source:
                shutil.copyfileobj(source, joined)
            Path(part).unlink()
    row("out of order", parts[:1])
