from collections.abc import Iterable, Mapping
from typing import Any, NoReturn, final

from typing_extensions import Self, TypeAlias

from ._sources import Source

_Settings: TypeAlias = Mapping[str, object]
_Slip: TypeAlias = tuple[str, str, str | None, int | None, int | None]
_Solved: TypeAlias = tuple[str, list[_Slip], list[Goal]]

__all__ = [
    "VERSION",
    "Goal",
    "Many",
    "Model",
    "Models",
    "System",
    "analyse",
    "check",
    "command",
    "prove",
]

VERSION: str

def command(launcher: list[str], arguments: list[str]) -> NoReturn: ...
def prove(problem: Source, settings: _Settings) -> _Solved: ...
def check(problem: Source, certificate: Source, settings: _Settings) -> list[tuple[str, str]]: ...
def analyse(
    rules: Source, termination: bool, settings: _Settings
) -> tuple[str, str, bool, list[_Slip]]: ...

@final
class Goal:
    name: str
    status: str
    summary: str
    strategy: str | None
    statistics: list[tuple[str, int]]
    model: Model | None
    def proof(self) -> dict[str, Any] | None: ...
    def certificate(self, style: str) -> str: ...

@final
class Many:
    def __new__(cls, problems: Iterable[Source], settings: _Settings) -> Self: ...
    def __iter__(self) -> Self: ...
    def __next__(self) -> _Solved: ...

@final
class Model:
    sizes: list[tuple[str, int]]
    operations: list[tuple[str, list[int], list[int]]]
    assignment: list[tuple[str, int]]
    goal: str | None
    text: str
    html: str

@final
class Models:
    warnings: list[_Slip]
    stopped: str | None
    def __new__(cls, problem: Source, settings: _Settings) -> Self: ...
    def next(self) -> Model | None: ...

@final
class System:
    def __new__(cls, equations: Source, settings: _Settings) -> Self: ...
    def heading(self) -> tuple[str, str, str | None, list[_Slip]]: ...
    def members(self) -> list[list[tuple[str, str]]]: ...
    def text(self, to: str | None) -> str: ...
    def proofs(self, style: str) -> str: ...
    def normalize(self, term: str) -> tuple[str, list[_Slip]]: ...
