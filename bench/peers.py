"""The benchmark's rules in the languages of other monitors, and how to read their answers."""

import json
import os
from pathlib import Path

from measure import Job

REELAY = {
    "simple": "{r} -> ({p} since {q})",
    "nested": "{r} -> ((({p} since ({q} and pre((not {s}) since {p})))"
    " or pre((not {q}) since ({s} and pre({p} since {q}))))"
    " and historically({s} -> once({q} and pre {p})))",
    "closed_once": "forall[k]. ({action: close, f: *k} ->"
    " pre((not {action: close, f: *k}) since {action: open, f: *k}))",
}

# `~` stands for an interval with no bound.
HYDRA = {
    "simple": "(NOT r) OR (p SINCE~ q)",
    "nested": "(NOT r) OR (((p SINCE~ (q AND (PREV~ ((NOT s) SINCE~ p))))"
    " OR (PREV~ ((NOT q) SINCE~ (s AND (PREV~ (p SINCE~ q))))))"
    " AND (NOT (true SINCE~ (s AND (NOT (true SINCE~ (q AND (PREV~ p))))))))",
    "even": "(NOT r) OR (◁~ (q (p p)*))",
}


def reelay_job(rule: str, violations: int) -> Job | None:
    """REELAY names its ryjson program, which reads the same JSON Lines and writes each change of verdict."""
    if "REELAY" not in os.environ or rule not in REELAY:
        return None

    def right(_: str) -> bool:
        changes = [json.loads(line) for line in Path("log.jsonl.ryl").read_text().splitlines()]
        with open("log.jsonl") as log:
            ends = [change["time"] for change in changes[1:]] + [sum(1 for _ in log)]
        return bool(sum(end - change["time"] for change, end in zip(changes, ends) if not change["value"]) == violations)

    return Job([os.environ["REELAY"], "--discrete", REELAY[rule], "log.jsonl"], right)


def hydra_job(rule: str, violations: int) -> Job | None:
    """HYDRA names its program, which reads a terser format and prints a verdict for every event."""
    if "HYDRA" not in os.environ or rule not in HYDRA:
        return None
    Path("rule.mdl").write_text(HYDRA[rule].replace("~", " [0,INFINITY]") + "\n")
    return Job([os.environ["HYDRA"], "rule.mdl", "log.hydra"], lambda output: output.count("false") == violations)
