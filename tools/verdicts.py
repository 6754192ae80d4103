#!/usr/bin/env python3
"""Runs `unfail terminate` or `unfail confluence` on systems whose status is known.

VERDICTS has a heading, and then a path (relative to it) and YES, NO or UNKNOWN on each line.
Answers are appended to --out, and a system that is answered there is not run again.
"""

import argparse
import collections
import random
import signal
import subprocess
import sys
from pathlib import Path


def answer(command: list[str], cpu_seconds: float) -> str:
    """The first line of the output, under a limit on CPU time."""

    def limit() -> None:
        signal.setitimer(signal.ITIMER_PROF, cpu_seconds)

    run = subprocess.run(command, capture_output=True, text=True, check=False, preexec_fn=limit)
    if run.returncode in (0, 1):
        return run.stdout.partition("\n")[0]
    return "MAYBE" if run.returncode == -signal.SIGPROF else "ERROR"


def rows(path: Path) -> dict[str, str]:
    lines = path.read_text().splitlines() if path.exists() else []
    return {fields[0]: fields[1] for fields in (line.split("\t") for line in lines)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", choices=["terminate", "confluence"])
    parser.add_argument("verdicts", type=Path)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--cpu", type=float, default=5, help="seconds for each system")
    parser.add_argument("--unfail", default="target/release/unfail")
    options = parser.parse_args()
    known = dict(list(rows(options.verdicts).items())[1:])
    answers = rows(options.out)
    # In a shuffled order, a run that is cut short is a fair sample.
    with options.out.open("a", buffering=1) as out:
        for name in random.Random(1).sample(list(known), len(known)):
            if answers.get(name) not in ("YES", "NO"):
                file = str(options.verdicts.parent / name)
                command = [options.unfail, options.command, file, "--time-limit=0"]
                answers[name] = answer(command, options.cpu)
                out.write(f"{name}\t{answers[name]}\n")
    counts = collections.Counter((name.split("/")[0], answers[name]) for name in known)
    for (folder, given), count in sorted(counts.items()):
        print(folder, given, count)
    wrong = [n for n in known if {known[n], answers[n]} == {"YES", "NO"} or answers[n] == "ERROR"]
    print("wrong or refused:", " ".join(wrong) or "none")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
