#!/usr/bin/env python3
"""Compare `unfail complete` with the Knuth-Bendix procedure of libsemigroups on presentations.

    pip install libsemigroups-pybind11
    tools/presentations.py --unfail target/release/unfail

Both order words by shortlex, with a < a^-1 < b < b^-1, so they must agree on the number of elements
and on the number of rules. The exit status is 1 if they do not. Times are medians. Unfail's is that
of the whole process on one thread, with its checks; that of libsemigroups is of its calls alone.
"""

import argparse
import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from string import ascii_lowercase

import libsemigroups_pybind11 as libsemigroups  # type: ignore[import-untyped, import-not-found, unused-ignore]

# The number of elements, and of rules.
Result = tuple[str, int]


@dataclass
class Presentation:
    """A capital is the inverse of its small letter."""

    name: str
    theory: str
    generators: int
    relations: list[tuple[str, str]]


def group(name: str, generators: int, *relators: str) -> Presentation:
    return Presentation(name, "group", generators, [(relator, "") for relator in relators])


def coxeter(name: str, generators: int, edges: dict[str, int]) -> Presentation:
    letters = ascii_lowercase[:generators]
    pairs = [(s + t) * edges.get(s + t, 2) for s, t in combinations(letters, 2)]
    return group(name, generators, *(2 * s for s in letters), *pairs)


def path(length: int) -> dict[str, int]:
    return {ascii_lowercase[at : at + 2]: 3 for at in range(length - 1)}


def jones_monoid(generators: int) -> Presentation:
    letters = ascii_lowercase[:generators]
    relations = [(2 * s, s) for s in letters]
    for s, t in combinations(letters, 2):
        are_neighbours = s + t in letters
        relations += [(s + t + s, s), (t + s + t, t)] if are_neighbours else [(t + s, s + t)]
    return Presentation(f"Jones monoid J{generators + 1}", "monoid", generators, relations)


PRESENTATIONS = [
    group("alternating group A5", 2, "aa", "bbb", 5 * "ab"),
    group("PSL(2, 7)", 2, "aa", "bbb", 7 * "ab", 4 * "ABab"),
    group("PSL(2, 13)", 2, "aa", "bbb", 7 * "ab", 6 * "ABab"),
    group("Fibonacci group F(2, 5)", 5, "abC", "bcD", "cdE", "deA", "eaB"),
    group("Burnside group B(2, 3)", 2, "aaa", "bbb", 3 * "ab", 3 * "aB"),
    coxeter("symmetric group S10", 9, path(9)),
    coxeter("Coxeter group H4", 4, path(4) | {"ab": 5}),
    coxeter("Coxeter group E6", 6, path(5) | {"cf": 3}),
    jones_monoid(9),
    Presentation("a semigroup", "semigroup", 2, [("aaa", "a"), ("bbbb", "b"), ("abab", "aa")]),
    group("free abelian group Z^3", 3, "ABab", "ACac", "BCbc"),
]


def text(presentation: Presentation) -> str:
    def word(letters: str) -> str:
        return " ".join(s if s.islower() else f"{s.lower()}^-1" for s in letters) or "1"

    generators = ", ".join(ascii_lowercase[: presentation.generators])
    relations = ", ".join(f"{word(u)} = {word(v)}" for u, v in presentation.relations)
    return f"theory: {presentation.theory}\n<{generators} | {relations}>\n"


def ours(program: str, presentation: Presentation) -> Result:
    command = [program, "complete", "-", "--json", "--threads=1"]
    run = subprocess.run(
        command, input=text(presentation), stdout=subprocess.PIPE, text=True, check=False
    )
    system = json.loads(run.stdout or "{}")
    return str(system.get("elements", "unknown")), len(system.get("rules", []))


def theirs(presentation: Presentation) -> Result:
    letters = list(ascii_lowercase[: presentation.generators])
    relations = list(presentation.relations)
    if presentation.theory == "group":
        letters = [letter for s in letters for letter in (s, s.upper())]
        relations += [(s + s.swapcase(), "") for s in letters]
    rules = libsemigroups.Presentation(list(range(len(letters))))
    rules.contains_empty_word(presentation.theory != "semigroup")
    for sides in relations:
        libsemigroups.presentation.add_rule(rules, *([letters.index(s) for s in w] for w in sides))
    system = libsemigroups.KnuthBendix(libsemigroups.congruence_kind.twosided, rules)
    system.run()
    count = system.number_of_classes()
    is_infinite = count == libsemigroups.POSITIVE_INFINITY
    return "infinite" if is_infinite else str(count), system.number_of_active_rules()


def timed(solve: Callable[[], Result], runs: int) -> tuple[Result, float]:
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        result = solve()
        seconds.append(time.perf_counter() - start)
    return result, statistics.median(seconds)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--unfail", default="unfail", help="the program")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    quiet = libsemigroups.ReportGuard(False)

    print(f"{'':24} {'elements':>10} {'rules':>6} {'Unfail':>11} {'libsemigroups':>14}  ratio")
    ratios, disagreements = [], 0
    for presentation in PRESENTATIONS:
        result, time_taken = timed(partial(ours, options.unfail, presentation), options.runs)
        expected, their_time = timed(partial(theirs, presentation), options.runs)
        ratios.append(time_taken / their_time)
        disagreements += result != expected
        print(
            f"{presentation.name:24} {result[0]:>10} {result[1]:6} {1000 * time_taken:8.1f} ms",
            f"{1000 * their_time:11.1f} ms {ratios[-1]:6.1f}",
            "" if result == expected else f"DISAGREEMENT: libsemigroups has {expected}",
            flush=True,
        )
    del quiet
    print(f"{disagreements} disagreements; the median ratio is {statistics.median(ratios):.1f}")
    return 1 if disagreements else 0


if __name__ == "__main__":
    sys.exit(main())
