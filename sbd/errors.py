"""Everything that sbd raises on purpose. A message names the cause and is fit to show to a user."""

from collections.abc import Iterator
from contextlib import contextmanager


class Error(Exception):
    """The base of all sbd errors."""


class OptionError(Error, ValueError):
    """An argument has a value that sbd does not know."""


class InputError(Error):
    """A file cannot be read or written, or a record in it is malformed."""


class ModelError(Error):
    """A model is missing, damaged or of a newer format."""


class RuleError(Error):
    """A rule file is wrong. Each line of the message starts with file, line and column."""


class MissingPackageError(Error, ImportError):
    """A call needs a package that is not installed."""


@contextmanager
def needing(purpose: str, install: str = "sbd-splitter") -> Iterator[None]:
    """Wraps the import of a package that the core distribution lacks, or that an extra brings."""
    try:
        yield
    except ModuleNotFoundError as error:
        package = (error.name or "").partition(".")[0]
        raise MissingPackageError(f"{purpose} needs the package {package}: install {install}") from error
