#!/usr/bin/env python3
"""Compare Unfail with the E prover on seeded random small problems.

    tools/differential.py --count 20000 --unfail target/release/unfail --eprover eprover

A problem depends only on its seed. Those on which the provers disagree, and those that Unfail
refuses or crashes on, are saved in the output folder, and the exit status is then 1.
"""

import argparse
import random
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

REFUTED = {"Theorem", "Unsatisfiable", "ContradictoryAxioms"}
SATISFIED = {"Satisfiable", "CounterSatisfiable"}
UNDECIDED = {"Timeout", "GaveUp", "MemoryOut", "ResourceOut"}

# The sorts of the arguments and of the result.
Symbols = dict[str, tuple[list[str], str]]
# The sort of each variable in scope.
Scope = dict[str, str]

FUNCTIONS: Symbols = {
    "a": ([], "$i"),
    "b": ([], "$i"),
    "sk1": ([], "$i"),
    "f": (["$i"], "$i"),
    "g": (["$i"], "$i"),
    "m": (["$i", "$i"], "$i"),
}
PREDICATES: Symbols = {"p": (["$i"], "$o"), "q": (["$i", "$i"], "$o"), "def1": ([], "$o")}
SORTED: Symbols = {
    "c": ([], "s"),
    "d": ([], "s"),
    "h": (["s", "$i"], "s"),
    "k": (["s"], "$i"),
    "r": (["s"], "$o"),
}
CONNECTIVES = ["&", "&", "&", "|", "=>", "=>", "=>", "<=", "<=>", "<~>", "~|", "~&"]
OPEN: Scope = {"X": "$i", "Y": "$i", "Z": "$i"}


@dataclass(frozen=True)
class Problem:
    """The same problem as each prover gets it."""

    for_unfail: str
    for_eprover: str


@dataclass
class Generator:
    chance: random.Random
    symbols: Symbols

    def term(self, sort: str, scope: Scope, depth: int) -> str:
        variables = [name for name, own in scope.items() if own == sort]
        if variables and self.chance.random() < (0.7 if depth == 0 else 0.15):
            return self.chance.choice(variables)
        fitting = [
            name
            for name, (arguments, result) in self.symbols.items()
            if result == sort and (depth > 0 or not arguments)
        ]
        weights = [1 + 2 * len(self.symbols[name][0]) for name in fitting]
        name = self.chance.choices(fitting, weights)[0]
        parts = [self.term(own, scope, depth - 1) for own in self.symbols[name][0]]
        return f"{name}({','.join(parts)})" if parts else name

    def sort(self) -> str:
        return self.chance.choice(sorted({own for _, own in self.symbols.values()} - {"$o"}))

    def atom(self, scope: Scope) -> str:
        if "p" in self.symbols and self.chance.random() < 0.5:
            return self.term("$o", scope, self.chance.randint(1, 2))
        sort = self.sort()
        left = self.term(sort, scope, self.chance.randint(0, 2))
        return f"{left} = {self.term(sort, scope, self.chance.randint(0, 2))}"

    def formula(self, scope: Scope, depth: int) -> str:
        choice = self.chance.random()
        if choice < 0.02:
            return self.chance.choice(["$true", "$false"])
        if depth == 0 or choice < 0.15:
            return f"({self.atom(scope)})"
        if choice < 0.25:
            return f"~ {self.formula(scope, depth - 1)}"
        if choice < 0.6:
            name, sort = self.chance.choice("XYZ"), self.sort()
            binder = name if sort == "$i" else f"{name}: {sort}"
            body = self.formula({**scope, name: sort}, depth - 1)
            return f"({self.chance.choice('!!?')}[{binder}]: {body})"
        left, right = self.formula(scope, depth - 1), self.formula(scope, depth - 1)
        return f"({left} {self.chance.choice(CONNECTIVES)} {right})"

    def formulas(self, language: str) -> str:
        roles = ["axiom"] * self.chance.randint(1, 6)
        roles.append(self.chance.choice(["conjecture"] * 3 + ["negated_conjecture"]))
        return "".join(
            f"{language}(f{number}, {role}, {self.formula({}, self.chance.randint(1, 4))}).\n"
            for number, role in enumerate(roles)
        )


def clauses(generator: Generator, most_conditions: int) -> Problem:
    chance = generator.chance
    lines = []
    for _ in range(chance.randint(1, 3 + most_conditions)):
        conditions = [generator.atom(OPEN) for _ in range(chance.randint(0, most_conditions))]
        literals = [f"~ {atom}" for atom in conditions] + [generator.atom(OPEN)]
        lines.append(f"axiom, {' | '.join(literals)}")
    scope = OPEN if chance.random() < 0.3 else {}
    goals = [generator.atom(scope) for _ in range(chance.randint(1, max(1, most_conditions)))]
    lines.append(f"negated_conjecture, {' | '.join(f'~ {atom}' for atom in goals)}")
    text = "".join(f"cnf(c{number}, {line}).\n" for number, line in enumerate(lines))
    return Problem(text, text)


def units(chance: random.Random) -> Problem:
    return clauses(Generator(chance, FUNCTIONS), 0)


def horn(chance: random.Random) -> Problem:
    return clauses(Generator(chance, FUNCTIONS | PREDICATES), 2)


def cases(chance: random.Random) -> Problem:
    """Clauses with several positive literals, and denials that make it likely they are needed."""
    names = chance.sample(sorted(FUNCTIONS | PREDICATES), chance.randint(2, 4))
    symbols = {n: s for n, s in (FUNCTIONS | PREDICATES).items() if n in names or not s[0]}
    generator = Generator(chance, symbols)
    lines = []
    for number in range(chance.randint(3, 9)):
        scope = OPEN if chance.random() < 0.4 else {}
        positive = chance.choice([2, 2, 3] if number < 2 else [0, 0, 0, 1, 2])
        negative = chance.choice([0, 0, 1] if positive else [1, 1, 2])
        literals = [f"~ {generator.atom(scope)}" for _ in range(negative)]
        lines.append(" | ".join(literals + [generator.atom(scope) for _ in range(positive)]))
    text = "".join(f"cnf(c{number}, axiom, {line}).\n" for number, line in enumerate(lines))
    return Problem(text, text)


def fof(chance: random.Random) -> Problem:
    objects = ['"o1"', '"o2"', '"o3"'] if chance.random() < 0.2 else []
    constants: Symbols = {name: ([], "$i") for name in objects}
    text = Generator(chance, FUNCTIONS | PREDICATES | constants).formulas("fof")
    # E gets ordinary constants and disequations, so that its own treatment is not relied on.
    used = [name for name in objects if name in text]
    apart = "".join(f"fof(apart, axiom, {s} != {t}).\n" for s, t in combinations(used, 2))
    return Problem(text, (text + apart).replace('"', ""))


def tff(chance: random.Random) -> Problem:
    symbols = FUNCTIONS | PREDICATES | SORTED
    text = "tff(sort, type, s: $tType).\n"
    for name, (arguments, result) in symbols.items():
        product = f"({' * '.join(arguments)})" if len(arguments) > 1 else "".join(arguments)
        text += f"tff({name}_type, type, {name}: {product}{' > ' if product else ''}{result}).\n"
    text += Generator(chance, symbols).formulas("tff")
    # E does not fall back to $i for a name that had a sort before.
    return Problem(text, re.sub(r"\[([XYZ])\]", r"[\1: $i]", text))


def plain(chance: random.Random) -> Problem:
    generator = Generator(chance, FUNCTIONS)
    ours = theirs = ""
    for number, role in enumerate(["axiom"] * chance.randint(1, 3) + ["conjecture"]):
        *conditions, conclusion = (generator.atom(OPEN) for _ in range(chance.choice([1, 1, 2, 3])))
        if chance.random() < 0.1:
            conclusion = conclusion.replace("=", "!=")
        witness = chance.random() < 0.15
        statement = f"{' & '.join(conditions)} => {conclusion}" if conditions else conclusion
        ours += "goal: " if role == "conjecture" else ""
        ours += f"{'exists z. ' if witness else ''}{with_operators(statement.lower())}\n"
        body = f"({' & '.join(['$true', *conditions])}) => {conclusion}"
        theirs += f"fof(f{number}, {role}, ![X,Y]: {'?' if witness else '!'}[Z]: ({body})).\n"
    return Problem(ours, theirs)


def with_operators(text: str) -> str:
    """Write m as an infix operator, f as a prefix one and g as a postfix one."""
    shapes = {"m": "[{} * {}]", "f": "[-{}]", "g": "[{}']"}
    innermost = re.compile(r"([mfg])\(([^()]*)\)")
    while innermost.search(text):
        text = innermost.sub(lambda found: shapes[found[1]].format(*found[2].split(",")), text)
    return text.replace("[", "(").replace("]", ")")


KINDS: list[Callable[[random.Random], Problem]] = [units, horn, fof, tff, plain]
BY_NAME = {kind.__name__: kind for kind in [*KINDS, cases]}


def ask(command: list[str], text: str) -> str:
    """The SZS status, or a description of what came instead."""
    try:
        run = subprocess.run(
            command, input=text, capture_output=True, text=True, timeout=60, check=False
        )
    except subprocess.TimeoutExpired:
        return "hang"
    status = re.search(r"SZS status (\w+)", run.stdout)
    if not status or run.returncode < 0 or "panicked" in run.stderr:
        return f"crash with exit status {run.returncode}"
    return status[1]


def judge(ours: str, theirs: str) -> str:
    if ours in UNDECIDED:
        return "undecided by Unfail"
    if ours not in REFUTED | SATISFIED:
        return "FAULT"
    if theirs not in REFUTED | SATISFIED:
        return "undecided by E alone"
    if (ours in REFUTED) != (theirs in REFUTED):
        return "DISAGREEMENT"
    return "both refute" if ours in REFUTED else "both satisfy"


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--unfail", default="unfail", help="the program")
    parser.add_argument("--eprover", default="eprover", help="the program")
    parser.add_argument("--time-limit", default="0.2", help="seconds for Unfail on a problem")
    parser.add_argument("--strategy", help="run this one instead of the portfolio")
    parser.add_argument("--kind", choices=BY_NAME, help="[default: all but `cases`, in turn]")
    parser.add_argument("--output", type=Path, default=Path("target/differential"))
    options = parser.parse_args()
    unfail = [options.unfail, "prove", "-", "--threads=1", f"--time-limit={options.time_limit}"]
    unfail += [f"--strategy={options.strategy}"] if options.strategy else []
    eprover = [options.eprover, "--silent", "--tstp-format", "--cpu-limit=1", "-T2000", "-C300"]
    eprover += ["-WSelectMaxLComplexAvoidPosPred"]

    tally: Counter[tuple[str, str]] = Counter()
    faults = 0
    for seed in range(options.first_seed, options.first_seed + options.count):
        kind = BY_NAME[options.kind] if options.kind else KINDS[seed % len(KINDS)]
        problem = kind(random.Random(seed))
        ours = ask(unfail, problem.for_unfail)
        theirs = "not asked" if ours in UNDECIDED else ask(eprover, problem.for_eprover)
        verdict = judge(ours, theirs)
        tally[kind.__name__, verdict] += 1
        if verdict.isupper():
            faults += 1
            options.output.mkdir(parents=True, exist_ok=True)
            path = options.output / f"{seed}.{'eq' if kind is plain else 'p'}"
            path.write_text(f"% Unfail: {ours}; E: {theirs}\n{problem.for_unfail}")
            print(f"{verdict} {path}: Unfail says {ours}, E says {theirs}", flush=True)
    for (name, verdict), count in sorted(tally.items()):
        print(f"{name:6} {verdict:21} {count}")
    print(f"{options.count} problems, {faults} disagreements or faults")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
