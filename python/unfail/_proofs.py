"""Proofs, step by step. Terms are texts in the problem's notation."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple


class Equation(NamedTuple):
    """The two sides of an equation or a rule."""

    left: str
    right: str


class Reason(NamedTuple):
    """What a step uses: a formula by its name, or else an index of that list of the proof."""

    kind: Literal["formula", "definition", "lemma", "case"]
    key: str | int


@dataclass(frozen=True)
class Step:
    """One subterm is replaced, which gives the term `result`.

    `position` counts the symbols before that subterm in prefix notation. `conditions` prove the
    conditions of the equation, if it has any.
    """

    result: str
    reason: Reason
    reversed: bool
    position: int
    conditions: tuple[Chain, ...]


@dataclass(frozen=True)
class Chain:
    """Steps which show that `start` equals `end`, for all values of the variables."""

    start: str
    steps: tuple[Step, ...]

    @property
    def end(self) -> str:
        """The last term."""
        return self.steps[-1].result if self.steps else self.start

    def __str__(self) -> str:
        return f"{self.start} = {self.end}"


@dataclass(frozen=True)
class Case:
    """The assumption that one of the `alternatives` holds if all `conditions` do, and its end.

    `lemmas` are the indices of those that hold only here. The rest is as in a `Proof`.
    """

    conditions: tuple[Equation, ...]
    alternatives: tuple[Equation, ...]
    lemmas: tuple[int, ...]
    conclusions: tuple[Chain, ...]
    contradicts: Reason
    split: tuple[int, ...]


@dataclass(frozen=True, repr=False)
class Proof:
    """Lemmas, and from them the `conclusions` that contradict the denial of the goal.

    `contradicts` names that formula. If it is split into cases, `split` has their indices in
    `cases`. Every step is here, also those that the printed proof passes over.
    """

    definitions: tuple[Equation, ...]
    lemmas: tuple[Chain, ...]
    conclusions: tuple[Chain, ...]
    contradicts: str | None
    split: tuple[int, ...]
    cases: tuple[Case, ...]
    _text: str
    _html: str

    def __repr__(self) -> str:
        return f"<Proof with {len(self.lemmas)} lemmas>"

    def __str__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return self._html


def equations(sides: Iterable[tuple[str, str]]) -> tuple[Equation, ...]:
    return tuple(map(Equation._make, sides))


def _step(result: str, reason: Any, reversed: bool, position: int, conditions: Any) -> Step:
    return Step(result, Reason._make(reason), reversed, position, _chains(conditions))


def _chains(chains: Any) -> tuple[Chain, ...]:
    return tuple(Chain(start, tuple(_step(*it) for it in steps)) for start, steps in chains)


def _case(data: dict[str, Any]) -> Case:
    return Case(
        equations(data["conditions"]),
        equations(data["alternatives"]),
        tuple(data["lemmas"]),
        _chains(data["conclusions"]),
        Reason._make(data["contradicts"]),
        tuple(data["split"]),
    )


def proof_of(data: dict[str, Any], text: str, html: str) -> Proof:
    return Proof(
        equations(data["definitions"]),
        _chains(data["lemmas"]),
        _chains(data["conclusions"]),
        data["contradicts"],
        tuple(data["split"]),
        tuple(map(_case, data["cases"])),
        text,
        html,
    )
