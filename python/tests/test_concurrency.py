import itertools
import json
import multiprocessing
import os
import signal
import subprocess
import threading

import pytest

import unfail

HARD = "theory: ring\nx^7 = x\ngoal: xy = yx"


def power(n):
    return f"f(f(f(x))) = x\ngoal: {'f(' * n}x{')' * n} = x"


def interrupted(call):
    """The timer needs the GIL, and without its signal the call would not end."""
    # A job in the background starts with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: unfail.prove(HARD, time_limit=0),
        lambda: next(unfail.prove_many([HARD], time_limit=0)),
        lambda: list(unfail.models(HARD, size=60)),
        lambda: unfail.complete("theory: monoid\n<a, b | aba = bab>", ordering="kbo", time_limit=0),
    ],
)
def test_ctrl_c_stops_a_search(call):
    interrupted(call)
    assert unfail.prove(power(3)).proved


def test_answers_come_in_order_behind_a_slow_one():
    problems = [HARD, *map(power, range(1, 40))]
    statuses = [it.status for it in unfail.prove_many(problems, time_limit=1, threads=2)]
    assert statuses[0] == "Timeout"
    assert [it == "Theorem" for it in statuses[1:]] == [n % 3 == 0 for n in range(1, 40)]


def test_an_endless_input_is_read_only_as_needed():
    counter = itertools.count()
    answers = unfail.prove_many((power(3) for _ in counter), threads=1)
    assert next(counter) == 0
    assert all(itertools.islice(answers, 500)) and next(counter) < 700


def test_no_answer_is_lost_to_an_error_or_a_signal():
    def problems():
        yield from [power(3), "a = = b", None, HARD, power(2)]
        raise OSError

    answers = unfail.prove_many(problems(), time_limit=1.5, threads=2)
    assert next(answers).proved
    pytest.raises(unfail.InputError, next, answers)
    pytest.raises(TypeError, next, answers)
    interrupted(lambda: next(answers))
    assert [next(answers).status, next(answers).status] == ["Timeout", "CounterSatisfiable"]
    pytest.raises(OSError, next, answers)
    assert list(answers) == []


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_other_processes_return_answers_and_errors(method):
    assert unfail.prove(power(3)).proved
    with multiprocessing.get_context(method).Pool(2) as pool:
        proved, disproved = pool.map(unfail.prove, [power(3), power(2)])
        assert proved.proof.conclusions and disproved.model.size == 3
        pytest.raises(unfail.InputError, pool.apply, unfail.prove, ["a = = b"])


def test_the_command_starts_the_workers_of_a_batch(tmp_path):
    (tmp_path / "p.eq").write_text(power(3))
    subprocess.run(["unfail", "batch", "p.eq", "--out", "results"], cwd=tmp_path, check=True)
    assert json.loads((tmp_path / "results").read_text())["status"] == "Theorem"
    assert subprocess.run(["unfail", "absent.eq"], cwd=tmp_path, check=False).returncode == 2
