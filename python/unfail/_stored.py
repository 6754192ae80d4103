"""What a pickle holds in place of a native object: the same attributes, as plain data.

Old pickles name these classes and their fields, so neither may change.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from . import _native
from ._errors import InputError

STYLES = ("human", "tstp", "lean", "dot", "html")


@dataclass
class Model:
    sizes: list[tuple[str, int]]
    operations: list[tuple[str, list[int], list[int]]]
    assignment: list[tuple[str, int]]
    goal: str | None
    text: str
    html: str

    @staticmethod
    def of(it: _native.Model | Model) -> Model:
        return Model(it.sizes, it.operations, it.assignment, it.goal, it.text, it.html)


@dataclass
class Goal:
    name: str
    status: str
    summary: str
    strategy: str | None
    statistics: list[tuple[str, int]]
    model: Model | None
    steps: dict[str, Any] | None
    certificates: dict[str, str]

    @staticmethod
    def of(it: _native.Goal | Goal) -> Goal:
        model, texts = it.model, {style: it.certificate(style) for style in STYLES}
        heading = it.name, it.status, it.summary, it.strategy, it.statistics
        return Goal(*heading, None if model is None else Model.of(model), it.proof(), texts)

    def proof(self) -> dict[str, Any] | None:
        return self.steps

    def certificate(self, style: str) -> str:
        if style not in self.certificates:
            raise InputError(f"the style is one of {', '.join(self.certificates)}, not {style!r}")
        return self.certificates[style]
