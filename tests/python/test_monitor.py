import gc
import random
import unittest

import hearsay

PAID = "family order  let paid = once pay  rule paid_first: ship -> paid  final done: all o in order: end@o ship"
HOSTS = "family host  channel msg from .send to .recv  rule published: read -> before write"


class Monitors(unittest.TestCase):
    def test_agrees_with_check(self):
        choose = random.Random(1).choice
        log = [{"action": choose(["pay", "ship"]), "order": choose(range(40))} for _ in range(200)]
        expected = [violation.event for violation in hearsay.check(PAID, log).violations]
        self.assertGreater(len(expected), 5)
        monitor = hearsay.Monitor(PAID)
        self.assertEqual([n for n, verdicts in enumerate(monitor.feed(log), 1) if not verdicts], expected)
        monitor.reset()
        self.assertEqual([n for n, record in enumerate(log, 1) if not monitor.step(record["action"], record)], expected)

    def test_results_outlive_the_monitor(self):
        monitor = hearsay.Monitor(hearsay.Spec(PAID))
        gc.collect()
        first = monitor.step("ship", order=1)
        monitor.step("pay", order=2)
        saved = monitor.save()
        del monitor
        gc.collect()
        self.assertEqual((first.violated, first.lets), (("paid_first",), {"paid": False}))
        monitor = hearsay.Monitor(PAID)
        monitor.restore(saved)
        self.assertEqual((monitor.finals(), monitor.failing_members()), ({"done": False}, {"done": ["2"]}))
        self.assertTrue(monitor.step("ship", order=2))
        self.assertRaises(hearsay.Error, monitor.restore, b"nonsense")

    def test_late_verdicts(self):
        monitor = hearsay.Monitor("rule told: ask -> later within 5 tell", lateness="0")
        self.assertTrue(monitor.step("ask", time=0))
        monitor.step("ask", time=6)
        self.assertEqual(monitor.late(), [hearsay.LateVerdict("told", 1, False)])
        self.assertEqual(monitor.finish(), [hearsay.LateVerdict("told", 2, True)])
        self.assertRaisesRegex(hearsay.Error, "finished", monitor.step, "ask", time=7)


class Nodes(unittest.TestCase):
    def test_tokens_carry_the_past(self):
        a, b = hearsay.Node(HOSTS, "host"), hearsay.Node(HOSTS, "host")
        a.step("write")
        header = hearsay.token_to_text(a.message("msg"))
        del a
        gc.collect()
        self.assertFalse(b.step("read"))
        self.assertTrue(b.step("read", tokens=[hearsay.token_from_text(HOSTS, header)]))
        self.assertRaises(hearsay.Error, b.step, "read", tokens=[b"nonsense"])

    def test_finals(self):
        spec = hearsay.Spec("process p, q  action meet at p, q  final met: end@q meet")
        p, q = hearsay.Node(spec, "p"), hearsay.Node(spec, "q")
        from_p, from_q = p.state(), q.state()
        p.step("meet", tokens=[from_q])
        q.step("meet", tokens=[from_p])
        self.assertEqual(hearsay.finals(spec, [p.state(), q.state()]), {"met": True})
        self.assertEqual(hearsay.finals(spec, [from_p, from_q]), {"met": False})
