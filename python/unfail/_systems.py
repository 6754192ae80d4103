"""Completion, normal forms, termination and confluence."""

from __future__ import annotations

import math
import warnings
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from . import _native
from ._errors import IncompleteWarning, InputWarning
from ._proofs import Equation, equations
from ._sources import Source


class System:
    """Rules that are equivalent to some equations. It prints as `unfail complete` does.

    `kind` is `"convergent"`, `"ground-convergent"` or `"incomplete"`, and `summary` says what that
    means. `warnings` are the likely slips in the equations.
    """

    def __init__(self, system: _native.System) -> None:
        self._system = system
        self.kind, self.summary, self._elements, slips = system.heading()
        self.warnings = [InputWarning(*slip) for slip in slips]

    @cached_property
    def _members(self) -> list[list[Equation]]:
        return [list(equations(sides)) for sides in self._system.members()]

    @property
    def rules(self) -> list[Equation]:
        """The left and right side of each rule, in the notation of the input."""
        return self._members[0]

    @property
    def unorientable(self) -> list[Equation]:
        """The equations that the ordering cannot orient."""
        return self._members[1]

    @property
    def elements(self) -> int | float | None:
        """The size of a presented group, monoid or semigroup, which may be `math.inf`.

        It is `None` unless the input is a presentation and the system is convergent.
        """
        if self._elements is None:
            return None
        return math.inf if self._elements == "infinite" else int(self._elements)

    def normalize(self, term: str) -> str:
        """The normal form of a term, or of a word in the generators.

        It raises `TimeoutError` if that takes longer than completion was allowed to.
        """
        normal, slips = self._system.normalize(term)
        for slip in slips:
            warnings.warn(InputWarning(*slip), stacklevel=2)
        if self.kind == "incomplete":
            warnings.warn(self.summary, IncompleteWarning, stacklevel=2)
        return normal

    def text(self, to: Literal["plain", "tptp", "ari", "wst"] | None = None) -> str:
        """The system as it is saved, by default in the input's format. `complete` reads it back."""
        return self._system.text(to)

    def proofs(self, style: Literal["human", "lean"] = "human") -> str:
        """The proof of each rule from the equations."""
        return self._system.proofs(style)

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a System does not pickle: send its text(), which complete() reads at once")

    def __repr__(self) -> str:
        return f"<System: {self.kind}, {len(self.rules)} rules>"

    def __str__(self) -> str:
        return self.text()


def complete(
    equations: Source,
    *,
    ordering: str | None = None,
    precedence: str | None = None,
    weights: str | None = None,
    format: str | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
) -> System:
    """Turn equations, a presentation or a saved system into a rewrite system.

    The keywords are the flags of `unfail complete`. At a limit, the system is `"incomplete"`.
    """
    return System(_native.System(equations, dict(locals())))


@dataclass(frozen=True, repr=False)
class Analysis:
    """A `verdict` of `"YES"`, `"NO"` or `"MAYBE"`, and the `argument` for it. Only YES is true."""

    verdict: str
    argument: str
    reached_limit: bool
    warnings: list[InputWarning]

    def __bool__(self) -> bool:
        return self.verdict == "YES"

    def __repr__(self) -> str:
        return f"<Analysis: {self.verdict}>"

    def __str__(self) -> str:
        return "\n".join([*map(str, self.warnings), self.verdict, self.argument.rstrip()])


def _analyse(rules: Source, termination: bool, settings: dict[str, object]) -> Analysis:
    verdict, argument, reached_limit, slips = _native.analyse(rules, termination, settings)
    return Analysis(verdict, argument, reached_limit, [InputWarning(*slip) for slip in slips])


def terminate(
    rules: Source,
    *,
    ordering: str | None = None,
    precedence: str | None = None,
    status: str | None = None,
    weights: str | None = None,
    interpretation: str | None = None,
    least: int | None = None,
    theory: str | None = None,
    format: str | None = None,
    module: str | None = None,
    time_limit: float | None = None,
) -> Analysis:
    """Whether every sequence of rewrite steps ends. The keywords are the command's flags."""
    return _analyse(rules, True, dict(locals()))


def confluence(
    rules: Source,
    *,
    format: str | None = None,
    module: str | None = None,
    time_limit: float | None = None,
) -> Analysis:
    """Whether any two ways to rewrite a term can be brought together again."""
    return _analyse(rules, False, dict(locals()))
