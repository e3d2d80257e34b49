"""Runs the scorers in the manual's table, and compares their results with its figures."""

import argparse
import json
import math
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, Callable

COLUMNS = ["Scorer", "Counter", "Figure", "Better", "Margin", "Quick"]

# For each word of the column Better, a value as a loss: the lower, the better.
LOSSES: dict[str, Callable[[float], float]] = {
    "lower": lambda value: value,
    "higher": lambda value: -value,
    "nearer 0": abs,
}

Counters = dict[str, Any]


class QualityError(Exception):
    """The table cannot be read, or a scorer gave no result."""


@dataclass(frozen=True)
class Figure:
    scorer: str
    counter: str
    recorded: Decimal
    better: str
    margin: Decimal
    is_quick: bool


def cells_of(line: str) -> list[str]:
    return [cell.strip(" `") for cell in line.strip().removeprefix("|").split("|")]


def number_in(cell: str) -> Decimal:
    if not re.fullmatch(r"\d+(\.\d+)?", cell):
        raise QualityError(f"'{cell}' is not a plain number")
    return Decimal(cell)


def figure_in(line: str) -> Figure:
    cells = cells_of(line)
    if len(cells) <= len(COLUMNS) or not all(cells[:2]):
        raise QualityError(f"a row needs the cells {', '.join(COLUMNS)}")
    scorer, counter, recorded, better, margin, quick = cells[: len(COLUMNS)]
    if better not in LOSSES:
        raise QualityError(f"Better is '{better}', not one of: {', '.join(LOSSES)}")
    if quick not in ("", "yes"):
        raise QualityError(f"Quick is '{quick}', not 'yes' or empty")
    rounding = Decimal("0.5").scaleb(-len(recorded.partition(".")[2]))
    allowed = number_in(margin) if margin else rounding
    return Figure(scorer, counter, number_in(recorded), better, allowed, quick == "yes")


def read_figures(manual: str) -> list[Figure]:
    """The rows of every table that begins with COLUMNS. A malformed row is an error."""
    figures = []
    in_table = False
    for number, line in enumerate(manual.splitlines(), 1):
        if "|" not in line:
            in_table = False
        elif cells_of(line)[0] == COLUMNS[0]:
            if cells_of(line)[: len(COLUMNS)] != COLUMNS:
                raise QualityError(f"line {number}: the columns must be {', '.join(COLUMNS)}")
            in_table = True
        elif in_table and line.strip("|-: "):
            try:
                figures.append(figure_in(line))
            except QualityError as error:
                raise QualityError(f"line {number}: {error}") from None
    return figures


def select(figures: list[Figure], quick: bool, names: list[str]) -> list[Figure]:
    """A name stands for a scorer, or for all the cases of a benchmark. Never empty."""

    def is_named(figure: Figure, name: str) -> bool:
        return f"{figure.scorer}/".startswith(f"{name}/")

    chosen = [figure for figure in figures if figure.is_quick or not quick]
    for name in names:
        if not any(is_named(figure, name) for figure in chosen):
            raise QualityError(f"no row has the scorer {name}")
    if names:
        chosen = [figure for figure in chosen if any(is_named(figure, name) for name in names)]
    if not chosen:
        raise QualityError("there is no figure to check")
    return chosen


def counters_in(report: str) -> Counters:
    """The one run in a JSON report of Google Benchmark."""
    try:
        runs = json.loads(report)["benchmarks"] if report else []
    except (ValueError, KeyError):
        raise QualityError("its report cannot be read") from None
    if len(runs) != 1:
        raise QualityError(f"{len(runs)} benchmarks have this name, not one")
    run: Counters = runs[0]
    if run.get("error_occurred") or run.get("skipped"):
        raise QualityError(run.get("error_message") or run.get("skip_message") or "it was skipped")
    return run


def run_scorer(bench: Path, scorer: str) -> Counters:
    """In a process of its own, so that one crash does not hide the other results."""
    pattern = re.sub(r"[.^$*+?()[{|\\]", r"\\\g<0>", scorer)
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        process = subprocess.run(
            [bench, f"--benchmark_filter=^{pattern}(/|$)", f"--benchmark_out={report}"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
        )
        if process.returncode != 0:
            last_words = "".join(process.stderr.strip().splitlines()[-1:])
            raise QualityError(f"it ended with status {process.returncode}: {last_words}")
        return counters_in(report.read_text() if report.exists() else "")


def judge(figure: Figure, counters: Counters) -> tuple[bool, str]:
    """Whether the result is no worse than the figure, and a line that says so."""
    name = f"{figure.scorer} {figure.counter}"
    value = counters.get(figure.counter)
    if not isinstance(value, (int, float)) or not math.isfinite(value):
        return False, f"FAILED  {name}: the scorer gave no number"
    loss = LOSSES[figure.better]
    # Rounded, so that a result exactly on the margin passes.
    excess = round(loss(value) - loss(float(figure.recorded)), 12)
    margin = float(figure.margin)
    verdict = "WORSE" if excess > margin else "better" if excess < -margin else "ok"
    recorded = f"recorded {figure.recorded}, margin {figure.margin}, {figure.better} is better"
    return excess <= margin, f"{verdict:<8}{name}: {value:.5g} ({recorded})"


def count_failures(figures: list[Figure], bench: Path) -> int:
    failures = 0
    for scorer in dict.fromkeys(figure.scorer for figure in figures):
        own = [figure for figure in figures if figure.scorer == scorer]
        try:
            counters = run_scorer(bench, scorer)
            results = [judge(figure, counters) for figure in own]
        except (QualityError, OSError) as error:
            results = [(False, f"FAILED  {scorer} {figure.counter}: {error}") for figure in own]
        for passed, line in results:
            print(line, flush=True)
            failures += not passed
    return failures


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        usage="scripts/quality [--quick] [SCORER...]", description=__doc__
    )
    parser.add_argument("manual", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("bench", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--quick", action="store_true", help="only the rows marked quick")
    parser.add_argument("scorers", nargs="*", metavar="SCORER", help="only these scorers")
    arguments = parser.parse_intermixed_args(words)
    try:
        figures = read_figures(arguments.manual.read_text(encoding="utf-8"))
        figures = select(figures, arguments.quick, arguments.scorers)
    except (QualityError, OSError) as error:
        print(f"{arguments.manual}: {error}", file=sys.stderr)
        return 2
    failures = count_failures(figures, arguments.bench)
    print(f"{len(figures) - failures} of {len(figures)} figures hold")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
