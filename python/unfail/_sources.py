"""What stands for a problem."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Union

Source = Union[str, "os.PathLike[str]"]
"""The text itself, or the path of a file."""


def listed(sources: Source | Iterable[Source]) -> list[Source]:
    return [sources] if isinstance(sources, (str, os.PathLike)) else list(sources)
