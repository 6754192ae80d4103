"""What a search has found."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from html import escape
from typing import Any, Literal

from . import _native, _stored
from ._errors import InputWarning
from ._models import Model
from ._proofs import Proof, proof_of

_PROVED = ("Theorem", "Unsatisfiable")
_DISPROVED = ("CounterSatisfiable", "Satisfiable")


def preformatted(text: str) -> str:
    return f'<pre class="unfail tex2jax_ignore mathjax_ignore">{escape(text)}</pre>'


class Answer:
    """The answer to a problem, or to one of its goals. It is true just if it is `proved`.

    It prints as the command does. `name` is that of the file, and `warnings` are the likely slips
    in the problem.
    """

    def __init__(
        self,
        name: str,
        warnings: Sequence[InputWarning],
        goals: Sequence[_native.Goal | _stored.Goal],
    ) -> None:
        self.name, self.warnings, self._goals = name, list(warnings), goals
        # All goals hold only if each does.
        self._goal = min(goals, key=lambda it: (it.status in _PROVED) - (it.status in _DISPROVED))

    @property
    def status(self) -> str:
        """The SZS status, such as `"Theorem"`, `"CounterSatisfiable"` or `"Timeout"`.

        Of several goals, the first that is disproved decides, or else the first that is open.
        """
        return self._goal.status

    @property
    def proved(self) -> bool:
        """Whether there is a proof of every goal."""
        return self.status in _PROVED

    @property
    def disproved(self) -> bool:
        """Whether a model or a saturation shows a goal false, or axioms alone consistent."""
        return self.status in _DISPROVED

    @property
    def summary(self) -> str:
        """What the status means, in one sentence."""
        return self._goal.summary

    @property
    def strategy(self) -> str | None:
        """The spec of the strategy that found the answer."""
        return self._goal.strategy

    @property
    def statistics(self) -> dict[str, int]:
        """The counters of the search. Their names may change."""
        return dict(self._goal.statistics)

    @property
    def goals(self) -> list[Answer]:
        """An answer for each goal, in the order of the problem."""
        return [Answer(goal.name, self.warnings, [goal]) for goal in self._goals]

    @cached_property
    def proof(self) -> Proof | None:
        """The proof, if there is one. With several goals, each of `goals` has its own."""
        data = self._goal.proof() if len(self._goals) == 1 else None
        return (
            None if data is None else proof_of(data, self.certificate(), self.certificate("html"))
        )

    @property
    def model(self) -> Model | None:
        """The finite counterexample, if one was found. A saturation has none."""
        model = self._goal.model
        return None if model is None else Model(model)

    def certificate(self, style: Literal["human", "tstp", "lean", "dot", "html"] = "human") -> str:
        """The proof, model or saturation of each goal that is decided. `check` reads `"tstp"`."""
        return "\n".join(filter(None, (goal.certificate(style) for goal in self._goals)))

    def __bool__(self) -> bool:
        return self.proved

    def __reduce__(self) -> tuple[Any, ...]:
        return Answer, (self.name, self.warnings, [_stored.Goal.of(it) for it in self._goals])

    def __repr__(self) -> str:
        count = f", {len(self.warnings)} warning(s)" if self.warnings else ""
        return f"<Answer for {self.name}: {self.status}{count}>"

    def __str__(self) -> str:
        goals = (f"{_heading(it)}\n\n{it.certificate('human')}".rstrip() for it in self._goals)
        return "\n\n".join([*map(str, self.warnings), *goals])

    def _repr_html_(self) -> str:
        goals = (preformatted(_heading(it)) + it.certificate("html") for it in self._goals)
        return "".join([*(preformatted(str(it)) for it in self.warnings), *goals])


def _heading(goal: _native.Goal | _stored.Goal) -> str:
    return f"% SZS status {goal.status} for {goal.name}\n{goal.summary}"
