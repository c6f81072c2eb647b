import datetime
import decimal
import enum
import gc
import io
import os
import pickle
import signal
import subprocess
import tempfile
import threading
import unittest
import uuid
from pathlib import Path

import numpy
import pandas

import hearsay

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
PAID = "family order  rule paid: ship -> once pay  final shipped: all o in order: end@o ship"
RECORDS = [{"action": "pay", "order": 1}, {"action": "ship", "order": 2}, {"action": "pay", "order": 3}]


def command(*arguments):
    return subprocess.run([os.environ["HEARSAY"], *arguments], capture_output=True, text=True).stdout


class Scratch(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name


class Reports(Scratch):
    def test_prints_as_the_command_does(self):
        for name in ("commit", "figure2", "locks", "orders"):
            spec = EXAMPLES / name / f"{name}.pdl"
            for log in [*spec.parent.glob("good.*"), *spec.parent.glob("bad.*")]:
                with self.subTest(log=log):
                    report = hearsay.check(spec, log)
                    self.assertEqual(bool(report), log.stem == "good")
                    self.assertEqual(f"{report}\n", command("check", spec, log))
                    explained = hearsay.check(str(spec), str(log), explain=True)
                    self.assertEqual(f"{explained}\n", command("check", "--explain", spec, log))

    def test_holds_violations_and_finals(self):
        report = hearsay.check(PAID, RECORDS)
        (violation,) = report.violations
        self.assertEqual((violation.rule, violation.event, violation.file, violation.line), ("paid", 2, "log", 2))
        self.assertIn("once pay", violation.explanation)
        self.assertEqual((report.ok, report.events, report.rules), (False, 3, {"paid": 1}))
        self.assertEqual(report.finals, {"shipped": False})
        self.assertEqual(report.failing_members, {"shipped": ["1", "3"]})

    def test_keeps_more_violations_than_it_prints(self):
        spec, log = self.write("s.pdl", "rule r: !a"), self.write("l.word", "a " * 30)
        report = hearsay.check(spec, log)
        self.assertEqual(len(report.violations), 30)
        self.assertEqual(f"{report}\n", command("check", spec, log))
        report = hearsay.check(spec, log, keep=7)
        self.assertEqual((len(report.violations), report.rules), (7, {"r": 30}))
        report = hearsay.check(spec, log, fail_fast=True)
        self.assertEqual((len(report.violations), report.complete), (1, False))

    def test_deadlines(self):
        log = [{"action": action, "time": time} for action, time in [("ask", 0), ("tell", 9), ("ask", 10)]]
        report = hearsay.check("rule told: ask -> later within 5 tell", iter(log))
        self.assertEqual(([v.event for v in report.violations], report.undecided), ([1], {"told": 1}))

    def test_warnings(self):
        report = hearsay.check("rule r: shipp -> once pay", RECORDS)
        self.assertIn("`shipp` never occurs", report.warnings[0].cause)
        self.assertIn("never occurs", repr(report))
        with self.assertRaisesRegex(hearsay.Error, "never occurs"):
            hearsay.check("rule r: shipp -> once pay", RECORDS, strict=True)

    def test_a_log_that_is_cut_off_is_not_ok(self):
        report = hearsay.check("rule r: a", self.write("cut.jsonl", '{"action":"a"}\n{"action":"a'))
        self.assertEqual((report.ok, report.complete, report.warnings[0].line), (False, False, 2))

    def test_the_page_keeps_text_as_text(self):
        report = hearsay.check("rule r: !a", [{"action": "a", "note": '"></iframe><script>x()</script>'}])
        gc.collect()
        self.assertIn("<!doctype html>", report.html().lower())
        shown = report._repr_html_()
        self.assertEqual((shown.count("</iframe>"), shown.count("<script")), (1, 0))

    def test_a_report_outlives_its_file(self):
        log = self.write("l.word", "a")
        report = hearsay.check("rule r: !a", log)
        log.unlink()
        self.assertIn("violates r", report._repr_html_())
        self.assertRaisesRegex(hearsay.Error, "is gone", report.html)


class Logs(Scratch):
    def test_several_make_one_trace(self):
        spec = "family host  channel m from .send to .recv  rule r: read -> before write"
        writer = [{"action": "write", "host": "a", "send": 1}]
        reader = self.write("b.csv", "action,host,recv\nread,b,\nread,b,1\n")
        self.assertEqual([(v.file, v.line) for v in hearsay.check(spec, [reader, writer]).violations], [(str(reader), 2)])
        named = hearsay.check(spec, {"a": writer, "b.csv": io.StringIO(reader.read_text())})
        self.assertEqual([v.file for v in named.violations], ["b.csv"])

    def test_reading_options(self):
        log = self.write("app.log", "2 b\n1 a\n")
        options = {"pattern": r"(?<t>\d) (?<what>\w)", "action": "what"}
        self.assertFalse(hearsay.check("rule r: b -> once a", log, **options))
        self.assertTrue(hearsay.check("rule r: b -> once a", log, sort_by="t", **options))

    def test_projections(self):
        spec = "process p, q  action a at p  action s at p, q  rule r: s -> previously@p a"
        logs = [self.write("p.word", "a s"), self.write("q.word", "s")]
        report = hearsay.check(spec, logs, projection=["p", "q"])
        self.assertEqual((report.ok, report.events), (True, 2))

    def test_python_values(self):
        Colour = enum.Enum("Colour", "RED")
        for value, test in [
            (datetime.datetime(2024, 1, 2, 3, 4), '.v == "2024-01-02T03:04:00"'),
            (datetime.timedelta(milliseconds=1500), ".v == 1.5"),
            (decimal.Decimal("0.1"), ".v == 0.1"),
            (Colour.RED, '.v == "RED"'),
            (uuid.UUID(int=1), ".v =~ /0001$/"),
            ({"a": [{"b": 1}, {"b": 2}]}, ".v.a.b == 2"),
            ({3, 4}, ".v == 4"),
            (float("nan"), "!has(.v)"),
            (float("inf"), ".v > 1e300"),
            ("Infinity", '.v == "Infinity"'),
            ("\udc80", ".v =~ /dc80/"),
            (2**70, ".v > 1e21"),
            (numpy.float32(0.1), ".v == 0.1"),
            (numpy.array([1, 2]), ".v == 2"),
            (numpy.bool_(True), ".v"),
            (pandas.NA, "!has(.v)"),
        ]:
            with self.subTest(value=value):
                self.assertTrue(hearsay.check(f"rule r: {test}", [{"v": value}]))
                self.assertTrue(hearsay.Monitor(f"rule r: {test}").step("a", v=value))

    def test_frames(self):
        frame = pandas.DataFrame(
            {"action": ["ask", "tell", "ask", "tell", "idle"], "id": [1, 1, 2, 2, None], "big": 2**60 + 1},
            index=pandas.to_datetime([0, 1, 2, 9, 20], unit="s").rename("time"),
        )
        spec = f"rule quick: ask -> later within 2s (tell & same(.id))  rule exact: .big == {2**60 + 1}"
        report = hearsay.check(spec, frame)
        self.assertEqual([(v.rule, v.event) for v in report.violations], [("quick", 3)])
        self.assertEqual(report.warnings, [])


class Refusals(Scratch):
    def test_errors_have_a_place(self):
        with self.assertRaises(hearsay.Error) as raised:
            hearsay.check("rule r: a\nrule s: (", RECORDS)
        error = pickle.loads(pickle.dumps(raised.exception))
        self.assertEqual((error.file, error.line), ("spec", 2))
        self.assertIn(error.cause, str(error))

    def test_bad_input(self):
        circle = {}
        circle["self"] = circle
        for logs, options, message in [
            ("absent.jsonl", {}, "cannot open"),
            ([], {}, "no event"),
            ([{}, 3], {}, "log:2.*no dict"),
            ({"order": 1}, {}, "of type int"),
            ([{"v": object()}], {}, "log:1.*type object"),
            ([circle], {}, "holds itself"),
            (pandas.DataFrame([[1, 2]], columns=["a", "a"]), {}, "same name"),
            (RECORDS, {"format": "jsnl"}, "jsonl"),
            (RECORDS, {"gossip": "none"}, "no gossip"),
            (RECORDS, {"window": 0}, "window"),
            (RECORDS, {"max_nesting": 10**6}, "max_nesting"),
            (RECORDS, {"max_line_bytes": 5}, "max-line-bytes"),
            (RECORDS, {"projection": ["p", "q"]}, "projections"),
        ]:
            with self.subTest(message=message), self.assertRaisesRegex(hearsay.Error, message):
                hearsay.check(PAID, logs, **options)

    def test_bad_options(self):
        self.assertRaisesRegex(TypeError, "sortby", hearsay.check, PAID, RECORDS, sortby="t")
        self.assertRaisesRegex(TypeError, "show", hearsay.check, PAID, RECORDS, show=-1)


class Threads(Scratch):
    def pipe_written_by(self, write):
        """A thread of Python's writes the pipe, so a check that kept the GIL would wait for ever."""
        pipe = self.folder / "pipe.jsonl"
        os.mkfifo(pipe)

        def run():
            with open(pipe, "wb", buffering=0) as out:
                write(out)

        signal.alarm(120)
        self.addCleanup(signal.alarm, 0)
        writer = threading.Thread(target=run)
        writer.start()
        self.addCleanup(writer.join)
        return pipe

    def test_other_threads_run_during_a_check(self):
        pipe = self.pipe_written_by(lambda out: [out.write(b'{"action":"a"}\n') for _ in range(100)])
        self.assertEqual(hearsay.check("rule r: a", pipe).events, 100)

    def test_ctrl_c_ends_a_check(self):
        def write_for_ever(out):
            os.kill(os.getpid(), signal.SIGINT)
            with self.assertRaises(BrokenPipeError):
                while True:
                    out.write(b'{"action":"a"}\n')

        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        self.assertRaises(KeyboardInterrupt, hearsay.check, "rule r: a", self.pipe_written_by(write_for_ever))


class Proofs(unittest.TestCase):
    def test_prints_as_the_command_does(self):
        spec = EXAMPLES / "models/philosophers.pdl"
        self.assertEqual(f"{hearsay.prove(spec, deadlock=True)}\n", command("prove", "--deadlock", spec))

    def test_witnesses(self):
        spec = "process p  action a, b at p  rule wrong: b -> !previously a  rule right: a -> !b"
        report = hearsay.prove(spec)
        self.assertEqual([(c.holds, c.witness) for c in report.claims.values()], [(False, ["a", "b"]), (True, None)])
        self.assertFalse(report)
        self.assertTrue(hearsay.prove(spec, only="right"))

    def test_a_limit_proves_nothing(self):
        report = hearsay.prove(EXAMPLES / "models/peterson.pdl", max_states=2)
        self.assertFalse(report)
        self.assertIn(None, [claim.holds for claim in report.claims.values()])

    def test_needs_a_closed_alphabet(self):
        self.assertRaisesRegex(hearsay.Error, "closed", hearsay.prove, PAID)
