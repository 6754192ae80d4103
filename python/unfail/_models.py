"""Finite models."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping
from typing import Any

from . import _native, _stored
from ._errors import IncompleteWarning, InputWarning
from ._sources import Source


class Model:
    """A finite structure in which the axioms hold, and any goal fails. It prints as tables.

    The elements of each sort are numbered from 0. A predicate is 1 where it is true.
    """

    def __init__(self, model: _native.Model | _stored.Model) -> None:
        self._model = model

    @property
    def size(self) -> int:
        """The number of elements, of the largest sort if there are several."""
        return max(self.sizes.values())

    @property
    def sizes(self) -> dict[str, int]:
        """The number of elements of each sort. A problem without sorts has only `$i`."""
        return dict(self._model.sizes)

    @property
    def symbols(self) -> list[tuple[str, int]]:
        """The name and the arity of each operation, constant and predicate."""
        return [(name, len(sizes)) for name, sizes, _ in self._model.operations]

    @property
    def goal(self) -> str | None:
        """The name of the goal that fails."""
        return self._model.goal

    @property
    def assignment(self) -> dict[str, int]:
        """Values of the goal's variables at which it fails."""
        return dict(self._model.assignment)

    def table(self, symbol: str, arity: int | None = None) -> Any:
        """The values of a symbol as nested lists: `table("*")[x][y]` is `x * y`.

        A constant gives a number. `arity` chooses between symbols of one name.
        """
        found = [
            (sizes, values)
            for name, sizes, values in self._model.operations
            if name == symbol and arity in (None, len(sizes))
        ]
        if len(found) != 1:
            known = " ".join(f"{name}/{count}" for name, count in self.symbols)
            raise KeyError(f"{symbol} does not name just one of the symbols {known}")
        rows: list[Any]
        sizes, rows = found[0]
        for size in reversed(sizes):
            rows = [rows[at : at + size] for at in range(0, len(rows), size)]
        return rows[0]

    def __eq__(self, other: object) -> bool:
        """Whether the tables are the same, and not only isomorphic."""
        return isinstance(other, Model) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        tables = ((name, tuple(values)) for name, _, values in self._model.operations)
        return (*self._model.sizes, *tables)

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (_stored.Model.of(self._model),)

    def __repr__(self) -> str:
        return f"<Model of size {self.size}>"

    def __str__(self) -> str:
        return self._model.text

    def _repr_html_(self) -> str:
        return self._model.html


class Models(Iterator[Model]):
    """The models of one size, as they are found.

    `complete` turns true once all have been listed. `status` is `None` unless `"Timeout"`,
    `"MemoryOut"` or `"User"` has cut the list short.
    """

    def __init__(self, search: _native.Models) -> None:
        self._search, self._has_ended = search, False

    @property
    def status(self) -> str | None:
        """What has cut the list short."""
        return self._search.stopped

    @property
    def complete(self) -> bool:
        """Whether the list has ended, and held every model."""
        return self._has_ended and self.status is None

    def __next__(self) -> Model:
        model = self._search.next()
        if model is not None:
            return Model(model)
        self._has_ended = True
        if self.status:
            cut = f"the list of models ended with {self.status}, and there may be more"
            warnings.warn(cut, IncompleteWarning, stacklevel=2)
        raise StopIteration


def models(
    problem: Source,
    size: int,
    *,
    sort: Mapping[str, int] | None = None,
    format: str | None = None,
    time_limit: float = 0,
    memory_limit: int | None = None,
    threads: int | None = None,
) -> Models:
    """Iterate over the models with `size` elements, up to isomorphism.

    If the problem has goals, only the counterexamples are listed. `sort` gives sorts sizes of their
    own. There is no time limit unless one is given, and that counts from this call.
    """
    limits = {"time_limit": time_limit, "memory_limit": memory_limit, "threads": threads}
    settings = {"size": size, "sort": dict(sort or {}), "format": format, **limits}
    search = _native.Models(problem, settings)
    for slip in search.warnings:
        warnings.warn(InputWarning(*slip), stacklevel=2)
    return Models(search)
