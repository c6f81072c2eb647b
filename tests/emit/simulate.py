"""Runs a cascade's JSON over JSON Lines events, using only what docs/cascade.md says.

Usage: simulate.py CASCADE LOG   The log is in causal order, and its values are text or lists of text.
"""
import itertools
import json
import operator
import re
import sys
from collections import defaultdict

cascade = json.load(open(sys.argv[1]))
assert (cascade["format"], cascade["version"]) == ("hearsay-cascade", 1)
COMPARE = {"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
state = defaultdict(bool)  # by (holder, stage, bit)
live, members = {}, []
known = defaultdict(dict)  # by holder: process -> (number, numbers before it, numbers at or before it)


def values(event, field):
    value = event.get(".".join(cascade["fields"][field]), [])
    return value if isinstance(value, list) else [value]


def passes(event, test):
    if test["kind"] == "action":
        return event["action"] == test["action"]
    check = {
        "true": lambda v: v.lower() in ("true", "1"),
        "has": lambda v: v != "",
        "match": lambda v: re.search(test["pattern"], v),
        "compare": lambda v: COMPARE[test["operator"]](type(test["value"])(v), test["value"]),
    }[test["kind"]]
    return any(map(check, values(event, test["field"])))


def conditions_at(tests):
    held = []
    for c in cascade["conditions"]:
        of = [held[k] for k in c.get("of", [])]
        held.append(tests[c["test"]] if c["kind"] == "test" else {"true": True, "not": not any(of), "and": all(of), "or": any(of)}[c["kind"]])
    return held


def gossip(reads, writes):
    last = {}
    for holder in itertools.chain(*reads.values()):
        for p, account in known[holder].items():
            last[p] = max(last.get(p, account), account, key=lambda a: a[0])
    answers = []
    for q in cascade["queries"]:
        seen = q["first"] if q["second"] is None else q["second"]
        first = last.get(q["first"], (0, {}, {}))
        number = first[0] if q["second"] is None else first[1].get(seen, 0)
        answers.append(0 < number <= last.get(q["last"], (0, {}, {}))[2].get(seen, 0))
    before = {p: account[0] for p, account in last.items()}
    here = {p: before.get(p, 0) + 1 for kind, p in reads if kind == "process"}
    last.update({p: (n, before, {**before, **here}) for p, n in here.items()})
    for line, holders in writes.items():
        known.update({holder: last for holder in holders if line[0] != "log"})
    return answers


def run_stage(index, inputs, reads, writes):
    stage = cascade["stages"][index]
    lines = [tuple(line) for line in stage["lines"]]
    old = [any(state[h, index, k] for h in reads.get(line, [])) for k, line in enumerate(lines)]
    number = lambda bits: sum(bit << k for k, bit in enumerate(bits))
    bits = lambda n: [bool(n >> k & 1) for k in range(stage["outputs"])]
    if stage["kind"] == "lookup":
        return bits(stage["table"][number(inputs)])
    if stage["kind"] == "reset":
        new = [inputs[0] or inputs[1] and old[0]]
    elif stage["kind"] == "toggle":
        new = [inputs[0] != old[0]]
    elif stage["kind"] == "path":
        fired = [t for t in stage["terms"] if inputs[t["guard"]] and (not t["from"] or any(old[k] for k in t["from"]))]
        new = [any(k in t["to"] for t in fired) for k in range(len(lines))]
    else:
        new = bits(stage["table"][number(inputs) * stage["states"] + number(old)])
    state.update({(h, index, k): new[k] for k, line in enumerate(lines) for h in writes.get(line, [])})
    return old


def step(tests, reads, writes):
    answers, wires, outputs = gossip(reads, writes), [], {}

    def signal(code, member=None):
        wire = wires[code >> 1]
        return wire[member if member in wire else None] != bool(code & 1)

    def evaluate(wire, member):
        kind, of = wire["kind"], wire.get("of")
        if kind == "output":
            if wire["bit"] == 0:
                own = {("family", wire.get("per_member")): [member]}
                inputs = [signal(code, member) for code in cascade["stages"][wire["stage"]]["inputs"]]
                outputs[member] = run_stage(wire["stage"], inputs, own if member else reads, own if member else writes)
            return outputs[member][wire["bit"]]
        return {
            "true": lambda: True,
            "test": lambda: tests[wire["test"]],
            "on": lambda: ("process", wire["process"]) in reads,
            "query": lambda: answers[wire["query"]],
            "and": lambda: signal(of[0], member) and signal(of[1], member),
            "xor": lambda: signal(of[0], member) != signal(of[1], member),
            "some": lambda: any(signal(of[0], m) for m in reads.get(("family", wire["family"]), [])),
            "census": lambda: any(state[m, cascade["wires"][of[0] >> 1]["stage"], 0] for m in members),
        }[kind]()

    for wire in cascade["wires"]:
        lanes = reads.get(("family", wire["per_member"]), []) if "per_member" in wire else [None]
        wires.append({member: evaluate(wire, member) for member in lanes})
    return signal


violations = {rule["name"]: [] for rule in cascade["rules"]}
for position, event in enumerate(map(json.loads, open(sys.argv[2]))):
    tests = [passes(event, test) for test in cascade["tests"]]
    held = conditions_at(tests)
    on = {("process", k): [("process", k)] for k, p in enumerate(cascade["processes"]) if held[p["condition"]]}
    on["log", 0] = ["log"]
    for k, family in enumerate(cascade["families"]):
        for ids in set(itertools.product(*(values(event, field) for field in family["fields"]))):
            if (k, ids) not in live:
                members.append(live.setdefault((k, ids), ("member", len(members))))
            ends = family["until"] is not None and held[family["until"]]
            on.setdefault(("family", k), []).append(live.pop((k, ids)) if ends else live[k, ids])
    messages = lambda side: {("channel", k): [("message", k, m) for m in values(event, c[side])] for k, c in enumerate(cascade["channels"])}
    signal = step(tests, {**on, **messages("receive")}, {**on, **messages("send")})
    for rule in cascade["rules"]:
        if not signal(rule["signal"]):
            violations[rule["name"]].append(position)

everyone = {("process", k): [("process", k)] for k in range(len(cascade["processes"]))}
signal = step([False] * len(cascade["tests"]), {**everyone, ("log", 0): ["log"]}, {})
print(json.dumps({"violations": violations, "finals": {f["name"]: signal(f["signal"]) for f in cascade["finals"]}}))
