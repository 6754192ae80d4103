"""Proving and checking."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from . import _native
from ._answers import Answer
from ._errors import InputWarning
from ._sources import Source, listed


class Finding(NamedTuple):
    """The problem or goal that a certificate settles, and the status that it shows."""

    name: str
    status: str


def _answer(solved: _native._Solved) -> Answer:
    name, slips, goals = solved
    return Answer(name, [InputWarning(*slip) for slip in slips], goals)


def prove(
    problem: Source,
    *,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    shorten: bool = False,
    hints: Source | Iterable[Source] = (),
    format: str | None = None,
    strategy: str | None = None,
    ordering: str | None = None,
    precedence: str | None = None,
    weights: str | None = None,
    model_size: int | None = None,
) -> Answer:
    """Prove or disprove the goals of a problem, given as a text or a `pathlib.Path`.

    The keywords are the flags of `unfail prove`. `time_limit` is in seconds, 60 by default and 0
    for none. `memory_limit` is in megabytes. `threads` is all cores by default.

    Bad input raises `InputError`. A limit is no exception, but the answer's status.
    """
    settings = dict(locals(), hints=listed(hints))
    return _answer(_native.prove(problem, settings))


def prove_many(
    problems: Iterable[Source],
    *,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    shorten: bool = False,
    hints: Source | Iterable[Source] = (),
    format: str | None = None,
    strategy: str | None = None,
    model_size: int | None = None,
) -> Iterator[Answer]:
    """Answer problems in their order, `threads` at a time, reading them only as it goes.

    `time_limit` is for each problem, and `memory_limit` for all. A bad problem raises `InputError`
    in its turn. After that, or after Ctrl-C, the same iterator can go on.
    """
    settings = dict(locals(), hints=listed(hints))
    if isinstance(problems, (str, os.PathLike)):
        raise TypeError("prove_many takes an iterable of problems; for one, call prove")
    return map(_answer, _native.Many(problems, settings))


def check(problem: Source, certificate: Source, *, format: str | None = None) -> list[Finding]:
    """Verify each TSTP proof, model or saturation in `certificate`, without any search.

    A fault in it raises `CertificateError`.
    """
    return list(map(Finding._make, _native.check(problem, certificate, {"format": format})))
