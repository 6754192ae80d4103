"""Faults and likely slips in the input."""

from __future__ import annotations


class InputError(ValueError):
    """A problem or an option cannot be used. It prints with the line at fault.

    `message` is the cause alone. `line` and `column` count from 1, and are `None` if the fault has
    no place.
    """

    def __init__(
        self, text: str, message: str = "", line: int | None = None, column: int | None = None
    ) -> None:
        super().__init__(text)
        self.message, self.line, self.column = message or text, line, column


class CertificateError(InputError):
    """A certificate does not show what it claims."""


class InputWarning(UserWarning):
    """The input is well formed, but likely not what was meant.

    `message` says how it was read, and `help` what to write instead.
    """

    def __init__(
        self,
        text: str,
        message: str = "",
        help: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(text)
        self.message, self.help, self.line, self.column = message or text, help, line, column

    def __repr__(self) -> str:
        return f"<InputWarning: {self.message}>"


class IncompleteWarning(UserWarning):
    """A limit has cut short a list of models, or the system that gives a normal form."""
