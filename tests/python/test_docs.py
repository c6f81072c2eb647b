"""Runs the `pycon` blocks of docs/python.md as one session, in the project's folder."""

import contextlib
import doctest
import re
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]


class Manual(unittest.TestCase):
    def test_examples_run_as_shown(self):
        blocks = re.findall(r"```pycon\n(.*?)```", (SOURCE / "docs/python.md").read_text("utf-8"), re.DOTALL)
        examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, "docs/python.md", None, 0)
        with contextlib.chdir(SOURCE):
            failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
        self.assertGreater(tried, 0)
        self.assertEqual(failed, 0)
