"""What gwio raises and warns of."""

import re

from gwio.records import Report


def _in_python_terms(text: str) -> str:
    """The library's remedies name C++ options, which are keyword arguments here."""
    text = re.sub(r"\b(?:\w+Options|ElementFilter)::(\w+)", r"the argument '\1'", text)
    text = re.sub(r"\bLimits::(\w+)", r"limits['\1']", text)
    return text.replace("gwio::merge_data", "Model.merge_data").replace("gwio::", "gwio.")


class Located(Exception):
    """A message, and the place in a file that it is about.

    Attributes:
        file: None if it is about no file.
        line: From 1; None if it is not known.
        column: From 1; None if it is not known.
        offset: In binary data, in place of a line.
        excerpt: The line and, below it, a caret. May be empty.
        remedy: May be empty.
    """

    def __init__(
        self,
        message: str,
        *,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
        offset: int | None = None,
        excerpt: str = "",
        remedy: str = "",
    ) -> None:
        super().__init__(message)
        self.message = _in_python_terms(message)
        self.file = file or None
        self.line = line or None
        self.column = column or None
        self.offset = offset
        self.excerpt = excerpt
        self.remedy = _in_python_terms(remedy)

    def __str__(self) -> str:
        byte = None if self.offset is None else f"byte {self.offset}"
        place = ":".join(str(part) for part in (self.file, self.line, self.column, byte) if part)
        first = f"{place}: {self.message}" if place else self.message
        return "\n  ".join([first, *self.excerpt.splitlines(), *self.remedy.splitlines()])


class Error(Located):
    """The base of gwio's errors."""


class ParseError(Error):
    """The input does not follow its format."""


class FileError(Error, OSError):
    """A file could not be opened, read or written."""


class LimitError(Error):
    """The input is larger than one of the limits allows."""


class UnsupportedError(Error):
    """The request is understood, but gwio or the target format cannot do it."""


class ModelError(Error):
    """The model contradicts itself, or lacks what was asked for."""


class LossError(Error):
    """A strict write would have lost what `report` lists, so nothing was written."""

    report: Report


class Cancelled(Error):
    """The progress callback returned False."""


class InputWarning(Located, UserWarning):
    """Something in the input was skipped, may not mean what was intended, or is not solved."""


class LossWarning(UserWarning):
    """A write or a conversion dropped, approximated or made up what `report` lists."""

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.report = report
