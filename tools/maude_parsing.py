#!/usr/bin/env python3
"""Compares how Unfail and Maude parse random terms over random mixfix signatures.

Both must find no parse, or both an ambiguity, or both the same term. Needs `maude` on PATH.
"""

import argparse
import collections
import random
import re
import subprocess
import sys

SHAPES = [
    "_+_",
    "_*_",
    "_;_",
    "__",
    "_,_",
    "-_",
    "_!",
    "<_>",
    "_[_]",
    "if_then_else_",
    "_?_:_",
    "{_|_}",
    "[_]_",
]
SORTS = ["A", "B", "B", "B", "C"]
Operator = tuple[str, int]


def signature(rng: random.Random) -> tuple[str, list[Operator]]:
    """The declarations of a module, and its operators with their arities."""
    lines = [
        "sorts A B C T . subsort A < B . ops a b : -> A . op c : -> C . var X : B .",
        "op top : B -> T .",
    ]
    operators = [(name, name.count("_")) for name in rng.sample(SHAPES, 4)] + [("f", 2), ("g", 1)]
    for name, arity in operators:
        sorts = [rng.choice(SORTS if rng.random() < 0.3 else SORTS[:4]) for _ in range(arity + 1)]
        attributes = ["ctor"]
        if arity == 2 and rng.random() < 0.3:
            sorts, attributes = ["B"] * 3, ["assoc"]
        if "_" in name and rng.random() < 0.5:
            attributes.append(f"prec {rng.choice([0, 10, 15, 33, 41, 95, 96, 127])}")
        if "_" in name and rng.random() < 0.25:
            attributes.append(f"gather ({' '.join(rng.choice('eE&') for _ in range(arity))})")
        lines.append(
            f"op {name} : {' '.join(sorts[:-1])} -> {sorts[-1]} [{' '.join(attributes)}] ."
        )
    return "\n".join(lines), operators


def term(rng: random.Random, operators: list[Operator], depth: int) -> str:
    if depth == 0 or rng.random() < 0.25:
        return rng.choice(["a", "b", "a", "b", "X", "Y:A", "c"])
    name, arity = rng.choice(operators)
    args = [term(rng, operators, depth - 1) for _ in range(arity)]
    if "_" in name:
        text = " ".join(
            args.pop() if piece == "_" else piece for piece in re.split("(_)", name) if piece
        )
    else:
        text = f"{name}({', '.join(args)})"
    return f"({text})" if rng.random() < 0.2 else text


def by_maude(declarations: str, terms: list[str]) -> list[str]:
    """Each term in flattened prefix form, or `none`, or `ambiguous`."""
    commands = "".join(f"red top({text}) .\nparse (c).C .\n" for text in terms)
    script = f"set print mixfix off .\nfmod M is {declarations} endfm\n{commands}"
    command = ["maude", "-no-prelude", "-no-banner", "-no-advise", "-no-wrap", "-batch"]
    run = subprocess.run(
        command,
        input=script,
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        check=True,
    )
    replies = run.stdout.split("C: c\n")[:-1]
    return [
        "ambiguous" if "ambiguous" in r else "none" if "no parse" in r else r.split(": ")[-1]
        for r in replies
    ]


def by_unfail(unfail: str, declarations: str, text: str) -> str:
    """The term with all its parentheses, or `none`, or `ambiguous`."""
    module = f"fmod M is {declarations} op t : -> T . eq top({text}) = t . endfm"
    run = subprocess.run(
        [unfail, "terminate", "-", "--format=maude", "--ordering=kbo"],
        input=module,
        text=True,
        capture_output=True,
        check=False,
    )
    if found := re.search(r"  1: top\((.*)\) -> t", run.stdout):
        return re.sub(r"\bY\b", "Y:A", f"({found[1]})")
    return "ambiguous" if "ambiguous" in run.stderr else "none" if run.returncode == 2 else "crash"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--unfail", default="target/release/unfail")
    parser.add_argument("--modules", type=int, default=100, help="each gets 20 terms")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    rng = random.Random(options.seed)
    counts: collections.Counter[str] = collections.Counter()
    for _ in range(options.modules):
        declarations, operators = signature(rng)
        terms = [term(rng, operators, rng.choice([2, 2, 3])) for _ in range(20)]
        ours = [by_unfail(options.unfail, declarations, text) for text in terms]
        replies = by_maude(declarations, terms + ours)
        for text, own, expected, again in zip(terms, ours, replies[:20], replies[20:], strict=True):
            got = own if own in ("none", "ambiguous", "crash") else again
            counts["different" if got != expected else got if got == own else "same term"] += 1
            if got != expected:
                print(f"{declarations}\n  term: {text}\n  Maude: {expected}\n  Unfail: {own}\n")
    print(dict(counts))
    return 1 if counts["different"] else 0


if __name__ == "__main__":
    sys.exit(main())
