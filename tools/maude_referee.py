#!/usr/bin/env python3
"""Checks that `unfail terminate` says YES to no random module on which Maude loops.

Maude loops if it reduces a few dozen small ground terms for longer than its limit, or runs out of
stack. Needs the Python package `maude`.
"""

import argparse
import collections
import importlib
import os
import random
import resource
import signal
import sys
import tempfile
from pathlib import Path

from random_modules import generate
from verdicts import answer

# CPU seconds. Reductions that end take well under a millisecond each.
SUSPICION = 0.03
CONFIRMATION = 3.0


def by_maude(module: str, terms: list[str], cpu_seconds: float) -> str:
    """`loops`, `ends`, or `rejects` if Maude has a warning about the module."""
    maude = importlib.import_module("maude")
    with tempfile.TemporaryFile() as warnings:
        if (child := os.fork()) == 0:
            os.dup2(warnings.fileno(), sys.stderr.fileno())
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            maude.input(module)
            loaded = maude.getModule("M")
            parsed = [loaded.parseTerm(term) for term in terms] if loaded else []
            if not parsed or warnings.tell() > 0:
                os._exit(100)
            signal.setitimer(signal.ITIMER_PROF, cpu_seconds)
            for term in parsed:
                term.reduce()
            os._exit(0)
        return {0: "ends", 100: "rejects"}.get(
            os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), "loops"
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--unfail", default="target/release/unfail")
    parser.add_argument("--modules", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=0, help="that of the first module")
    parser.add_argument("--cpu", type=float, default=0.2, help="Unfail's seconds for a module")
    parser.add_argument("--all", action="store_true", help="ask Unfail where Maude ends, too")
    options = parser.parse_args()
    importlib.import_module("maude").init(advise=False)
    counts: collections.Counter[tuple[str, str]] = collections.Counter()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "module.maude")
        for seed in range(options.seed, options.seed + options.modules):
            module, terms = generate(random.Random(seed))
            theirs, ours = by_maude(module, terms, SUSPICION), "not asked"
            if theirs == "loops" or (theirs == "ends" and options.all):
                file.write_text(module)
                command = [options.unfail, "terminate", str(file), "--time-limit=0"]
                ours = answer(command, options.cpu)
            if (theirs, ours) == ("loops", "YES"):
                theirs = by_maude(module, terms, CONFIRMATION)
            if (theirs, ours) == ("loops", "YES") or ours == "ERROR":
                print(f"*** seed {seed}: Maude {theirs}, Unfail {ours}\n{module}", flush=True)
            counts[theirs, ours] += 1
    for (theirs, ours), count in sorted(counts.items()):
        print(f"{count:6}  Maude {theirs}, Unfail {ours}")
    return 1 if counts["loops", "YES"] else 0


if __name__ == "__main__":
    sys.exit(main())
