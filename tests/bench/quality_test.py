"""scripts/quality, on made-up tables and a made-up benchmark program."""

import contextlib
import io
import json
import math
import tempfile
import unittest
from pathlib import Path
from typing import Any

import quality

HEAD = "| Scorer | Counter | Figure | Better | Margin | Quick | Case |\n|---|---|---|\n"
F1 = "| `windows/cmp` | `f1` | 0.886 | higher | | yes | Windows |"


def run(rows: str, runs: list[dict[str, Any]], *words: str, status: int = 0) -> tuple[int, str]:
    """The exit status and output of a check in which the program reports `runs`."""
    with tempfile.TemporaryDirectory() as folder:
        manual = Path(folder, "figures.md")
        manual.write_text(HEAD + rows + "\n\n| Another | table |\n")
        bench = Path(folder, "bench")
        report = json.dumps({"benchmarks": runs})
        bench.write_text(f"#!/bin/sh\necho '{report}' >\"${{2#*=}}\"\nexit {status}\n")
        bench.chmod(0o755)
        output = io.StringIO()
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            return quality.main([str(manual), str(bench), *words]), output.getvalue()


class Quality(unittest.TestCase):
    def test_a_result_may_be_worse_only_by_the_margin(self) -> None:
        cases: list[tuple[str, list[float], list[float]]] = [
            ("0.886 | higher |", [0.886, 0.8855, 0.95], [0.8854, 0]),
            ("0.690 | higher |", [0.6896], [0.689]),
            ("24 | lower |", [24.5, 3], [24.6]),
            ("4.2 | lower | 0.4", [4.6], [4.61]),
            ("1.9 | nearer 0 |", [1.94, -1.94, 0], [2, -2]),
        ]
        for cells, holding, failing in cases:
            for value in holding + failing:
                with self.subTest(cells=cells, value=value):
                    status, output = run(f"| a | b | {cells} | | |", [{"b": value}])
                    self.assertEqual(status, 1 if value in failing else 0)
                    self.assertEqual("WORSE" in output, value in failing)

    def test_a_scorer_with_no_result_fails(self) -> None:
        cases: list[tuple[list[dict[str, Any]], str]] = [
            ([], "0 benchmarks"),
            ([{"f1": 1}, {"f1": 1}], "2 benchmarks"),
            ([{"f2": 1}], "no number"),
            ([{"f1": math.nan}], "no number"),
            ([{"f1": math.inf}], "no number"),
            ([{"f1": 1, "error_occurred": True, "error_message": "no photos"}], "no photos"),
            ([{"f1": 1, "skipped": True}], "skipped"),
        ]
        for runs, cause in cases:
            with self.subTest(runs=runs):
                status, output = run(F1, runs)
                self.assertEqual(status, 1)
                self.assertIn(cause, output)

    def test_a_crash_fails_whatever_was_reported(self) -> None:
        self.assertEqual(run(F1, [{"f1": 1}], status=3)[0], 1)

    def test_only_the_chosen_rows_count(self) -> None:
        rows = F1 + "\n| `slow` | `f1` | 0.99 | higher | | | |"
        for words, status in [("", 1), ("--quick", 0), ("windows", 0), ("slow", 1)]:
            with self.subTest(words=words):
                self.assertEqual(run(rows, [{"f1": 0.9}], *words.split())[0], status)

    def test_checking_nothing_is_an_error(self) -> None:
        self.assertEqual(run("", [{"f1": 1}])[0], 2)
        self.assertEqual(run(F1, [{"f1": 1}], "window")[0], 2)
        self.assertEqual(run(F1.replace("yes", ""), [{"f1": 1}], "--quick")[0], 2)

    def test_a_malformed_row_is_an_error(self) -> None:
        for old, new in [("0.886", "88 %"), ("higher", "more"), ("yes", "y"), ("`f1`", "")]:
            with self.subTest(new=new):
                status, output = run(F1 + "\n" + F1.replace(old, new), [{"f1": 1}])
                self.assertEqual(status, 2)
                self.assertIn("line 4", output)

    def test_the_manual_has_quick_figures(self) -> None:
        manual = Path(__file__).resolve().parents[2] / "docs" / "figures.md"
        figures = quality.read_figures(manual.read_text(encoding="utf-8"))
        self.assertTrue(any(figure.is_quick for figure in figures))


if __name__ == "__main__":
    unittest.main()
