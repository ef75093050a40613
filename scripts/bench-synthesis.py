"""Times srml and ltlsynt on LTL synthesis specifications, and prints two tables."""

import json
import os
import subprocess
import sys
from argparse import ArgumentParser
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from time import perf_counter

import spot  # type: ignore[import-not-found, import-untyped, unused-ignore]

# Shorter times say more about starting a process than about solving.
NOISE_SECONDS = 0.05
EASY_SECONDS = 1
# srml keeps its own time limit, so this only ends a process that hangs.
GRACE_SECONDS = 30
# Each of Spot's operators, in the operators of a plain model.
TEMPLATES = {
    "tt": "true",
    "ff": "false",
    "Not": "!{0}",
    "X": "X {0}",
    "F": "F {0}",
    "G": "G {0}",
    "Implies": "({0} -> {1})",
    "Equiv": "({0} <-> {1})",
    "Xor": "!({0} <-> {1})",
    "U": "({0} U {1})",
    "M": "({1} U ({0} and {1}))",
    "R": "!(!{0} U !{1})",
    "W": "!(!{1} U (!{0} and !{1}))",
}


@dataclass(frozen=True)
class Specification:
    name: str
    inputs: list[str]
    outputs: list[str]
    formula: str
    realizable: bool


@dataclass(frozen=True)
class Solution:
    realizable: bool
    seconds: float


@dataclass(frozen=True)
class Row:
    """A tool's solution is None if it gave no answer in time."""

    specification: Specification
    srml: Solution | None
    ltlsynt: Solution | None

    def is_wrong(self, solution: Solution | None) -> bool:
        expected = self.specification.realizable
        return solution is not None and solution.realizable != expected

    def cell(self, solution: Solution | None) -> str:
        if solution is None:
            return "unsolved"
        return f"{solution.seconds:.3f}" + (" WRONG" if self.is_wrong(solution) else "")


def read_specifications(path: Path) -> list[Specification]:
    found = []
    for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
        try:
            if line.strip():
                found.append(Specification(**json.loads(line)))
        except (TypeError, ValueError) as error:
            sys.exit(f"error: {path}:{number}: {error}")
    return found


def variable(signal: str) -> str:
    """The suffix keeps a signal from being a reserved word."""
    return f"{signal}_"


def claim(formula: spot.formula) -> str:
    kind = formula.kindstr()
    if kind == "ap":
        return variable(formula.ap_name())
    operands = [claim(operand) for operand in formula]
    if kind in ("And", "Or"):
        return f"({f' {kind.lower()} '.join(operands)})"
    return TEMPLATES[kind].format(*operands)


def player(name: str, signals: list[str], goal: str) -> list[str]:
    """The lines of a module that may give its signals any values at every step."""
    variables = [variable(signal) for signal in signals]
    choices = ", ".join(f"{each}' := any" for each in variables)
    command = f":: true ~> {choices};"
    heading = f"module {name} controls {', '.join(variables)}"
    return [heading, "init", command, "update", command, "goal", f":: {goal};"]


def game(specification: Specification) -> str:
    """A model in which A-Nash holds exactly if the specification can be realised."""
    wanted = claim(spot.formula(specification.formula))
    lines = []
    for index, signal in enumerate(specification.inputs):
        lines += player(f"input{index}", [signal], "true")
    lines += player("controller", specification.outputs or ["unused"], wanted)
    return "\n".join([*lines, "property", f":: {wanted};", ""])


def solve_with_srml(specification: Specification, limit: float) -> Solution | None:
    model = game(specification)
    options = ["--query=a-nash", "--format=json", f"--timeout={limit}"]
    start = perf_counter()
    process = subprocess.run(
        [os.environ["SRML_PROGRAM"], "solve", *options, "-"],
        input=model,
        capture_output=True,
        encoding="utf-8",
        timeout=limit + GRACE_SECONDS,
        check=False,
    )
    seconds = perf_counter() - start
    if process.returncode not in (0, 3):
        sys.exit(f"error: {specification.name}: {process.stderr or process.stdout}")
    [result] = json.loads(process.stdout)["results"]
    if result["answer"] == "unknown":
        print(f"{specification.name}: {result['reason']}", file=sys.stderr)
        return None
    return Solution(result["answer"] == "yes", seconds)


def solve_with_ltlsynt(specification: Specification, limit: float) -> Solution | None:
    outputs = f"--outs={','.join(specification.outputs)}"
    start = perf_counter()
    try:
        process = subprocess.run(
            ["ltlsynt", "--realizability", outputs, "--file=-"],
            input=specification.formula,
            capture_output=True,
            encoding="utf-8",
            timeout=limit,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return None
    if process.returncode not in (0, 1):
        print(f"{specification.name}: {process.stderr.strip()}", file=sys.stderr)
        return None
    return Solution(process.returncode == 0, perf_counter() - start)


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_summary(rows: list[Row], limit: float) -> None:
    print()
    print_row(f"With {limit:g} s for each", "srml", "ltlsynt")
    print("|---|--:|--:|")
    print_row(
        f"Solved, of {len(rows)}",
        sum(row.srml is not None for row in rows),
        sum(row.ltlsynt is not None for row in rows),
    )
    print_row(
        "Wrong",
        sum(row.is_wrong(row.srml) for row in rows),
        sum(row.is_wrong(row.ltlsynt) for row in rows),
    )
    easy = [
        row.srml for row in rows if row.ltlsynt and row.ltlsynt.seconds <= EASY_SECONDS
    ]
    if easy:
        times = [solution.seconds for solution in easy if solution]
        print_row(
            f"The slowest of the {len(easy)} that ltlsynt solves in {EASY_SECONDS} s",
            f"{max(times):.2f} s" if len(times) == len(easy) else "unsolved",
            "",
        )
    speeds = [
        row.ltlsynt.seconds / row.srml.seconds
        for row in rows
        if row.srml and row.ltlsynt
        if max(row.srml.seconds, row.ltlsynt.seconds) > NOISE_SECONDS
    ]
    if speeds:
        print_row(
            f"Speed on the {len(speeds)} that both solve and that take either "
            f"over {NOISE_SECONDS * 1000:g} ms, geometric mean",
            f"{geometric_mean(speeds):.1f}",
            1,
        )


def main() -> int:
    parser = ArgumentParser(prog="scripts/bench-synthesis", description=__doc__)
    parser.add_argument(
        "file",
        type=Path,
        help="on each line, JSON with name, inputs, outputs, formula and realizable",
    )
    parser.add_argument("names", nargs="*", help="measure only these specifications")
    parser.add_argument(
        "--timeout",
        type=float,
        default=3,
        metavar="SECONDS",
        help="for each tool on each specification (default: 3)",
    )
    arguments = parser.parse_args()
    try:
        given = read_specifications(arguments.file)
    except OSError as error:
        parser.error(str(error))
    if unknown := set(arguments.names) - {each.name for each in given}:
        parser.error(f"no specification is named {', '.join(sorted(unknown))}")
    wanted = [it for it in given if not arguments.names or it.name in arguments.names]

    print_row("Specification", "Realisable", "srml, s", "ltlsynt, s")
    print("|---|---|--:|--:|")
    rows = []
    for each in wanted:
        row = Row(
            each,
            solve_with_srml(each, arguments.timeout),
            solve_with_ltlsynt(each, arguments.timeout),
        )
        answer = "yes" if each.realizable else "no"
        print_row(each.name, answer, row.cell(row.srml), row.cell(row.ltlsynt))
        rows.append(row)
    print_summary(rows, arguments.timeout)
    return int(any(row.is_wrong(row.srml) for row in rows))


if __name__ == "__main__":
    sys.exit(main())
