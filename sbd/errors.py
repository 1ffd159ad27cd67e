"""Everything that sbd raises on purpose. A message names the cause and is fit to show to a user."""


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
