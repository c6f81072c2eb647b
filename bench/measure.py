"""Timing and memory of whole processes, for the benchmarks in this folder."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("HEARSAY_BUILD", ROOT / "build"))
HEARSAY = BUILD / "hearsay"

Command = Sequence[str | Path]


@dataclass
class Job:
    """A command, and a test of its standard output."""

    command: Command
    right: Callable[[str], bool]


def build(*targets: str) -> None:
    """Builds into build/, unless HEARSAY_BUILD names a finished build."""
    if "HEARSAY_BUILD" in os.environ:
        return
    steps: list[Command] = [
        [ROOT / "scripts/setup", "bench"],
        ["cmake", "--preset", "test"],
        ["cmake", "--build", BUILD, "--parallel", str(os.cpu_count()), "--target", "hearsay", *targets],
    ]
    for step in steps:
        subprocess.run(step, cwd=ROOT, check=True, stdout=subprocess.DEVNULL)


def output_of(command: Command) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def run_once(job: Job, prefix: Command = ()) -> float:
    """Seconds on the clock. Ends the benchmark if the answer is wrong."""
    with open("output.txt", "w") as output:
        start = time.perf_counter()
        done = subprocess.run([*prefix, *job.command], stdout=output, stderr=subprocess.PIPE, text=True)
        seconds = time.perf_counter() - start
    if done.returncode not in (0, 1) or not job.right(Path("output.txt").read_text()):
        sys.exit(f"wrong answer from {' '.join(map(str, job.command))}\n{done.stderr}")
    return seconds


def race(*jobs: Job, rounds: int = 9) -> list[float]:
    """Each job's best time. The jobs take turns, so that a noisy moment hits them alike."""
    times = [[run_once(job) for job in jobs] for _ in range(rounds)]
    return [min(column) for column in zip(*times)]


def time_and_peak(job: Job) -> tuple[float, int]:
    seconds = run_once(job, ["/usr/bin/time", "--quiet", "--format=%M", "--output=peak.txt"])
    return seconds, 1024 * int(Path("peak.txt").read_text())


def peak_bytes(job: Job) -> int:
    return time_and_peak(job)[1]


def report(work: str, figure: str, target: str = "", met: bool = True) -> None:
    print(f"{work:<48} {figure:<56} {target}{'' if met else '  MISSED'}".rstrip(), flush=True)
