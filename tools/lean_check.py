#!/usr/bin/env python3
"""Have Lean check what `unfail --proof lean` writes, and reject it with one step spoiled.

    tools/lean_check.py --unfail target/debug/unfail tests/lean/* --complete problems/group.eq

The exit status is 1 if Lean refuses a file, accepts a spoiled one, or a problem gets no theorem.
"""

import argparse
import random
import re
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

PATIENCE = 60
STEP = re.compile(r"^( *_ = .*) := (.*)$", re.MULTILINE)
TERSE_STEP = re.compile(r"\((Eq\.trans)\s+(?!\s|\(Eq\.trans|\(congr)")


@dataclass
class Result:
    fault: str | None
    size: int = 0
    seconds: float = 0.0


def refusal(lean: str, text: str) -> str | None:
    """What Lean objects to, if anything."""
    command = [lean, "-DwarningAsError=true", "--tstack=500000", "--stdin"]
    try:
        run = subprocess.run(
            command, input=text, capture_output=True, text=True, check=False, timeout=PATIENCE
        )
    except subprocess.TimeoutExpired:
        return f"Lean needs more than {PATIENCE} s for {len(text)} characters"
    return (run.stdout + run.stderr)[:1500] if run.returncode else None


def spoiled(text: str) -> str | None:
    """The file with no reason for one of its steps."""
    steps = [(step.span(2), "rfl") for step in STEP.finditer(text)]
    steps = steps or [(step.span(1), "(fun _ rest => rest)") for step in TERSE_STEP.finditer(text)]
    if not steps:
        return None
    (start, end), nothing = random.Random(len(text)).choice(steps)
    return text[:start] + nothing + text[end:]


def check(arguments: list[str], options: argparse.Namespace) -> Result:
    command = [options.unfail, *arguments, "--proof", "lean", "--time-limit", options.time_limit]
    text = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    if not re.search(r"^theorem ", text, re.MULTILINE):
        return Result(None if options.lenient else f"no theorem:\n{text}")
    start = time.monotonic()
    fault = refusal(options.lean, text)
    result = Result(fault, len(text.encode()), time.monotonic() - start)
    wrong = spoiled(text)
    if not fault and wrong and not refusal(options.lean, wrong):
        result.fault = "it is accepted with a step spoiled"
    return result


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("problems", nargs="*")
    parser.add_argument("--complete", nargs="*", default=[], help="equations to be completed")
    parser.add_argument("--unfail", default="unfail", help="the program")
    parser.add_argument("--lean", default="lean", help="the program")
    parser.add_argument("--time-limit", default="20", help="seconds for Unfail on a problem")
    parser.add_argument("--lenient", action="store_true", help="pass over what gets no theorem")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    runs = [[path, "--threads", "1"] for path in options.problems]
    runs += [["complete", path] for path in options.complete]
    results = []
    with ThreadPoolExecutor(options.jobs) as pool:
        for run, result in zip(runs, pool.map(lambda it: check(it, options), runs), strict=True):
            results.append(result)
            if result.fault:
                print(f"{' '.join(run)}: {result.fault}", flush=True)
    checked = [result for result in results if result.size]
    faults = sum(result.fault is not None for result in results)
    print(f"{len(checked)} of {len(results)} files checked, {faults} faults")
    if checked:
        seconds = [result.seconds for result in checked]
        print(f"seconds: median {statistics.median(seconds):.1f}, most {max(seconds):.1f}")
        print(f"bytes: most {max(result.size for result in checked)}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
