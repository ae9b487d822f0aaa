"""The exceptions whose messages are written for users."""


class InputError(Exception):
    """A wrong call, or a file that can't be read or written. A command prints the message and exits with status 2."""


class CalcError(ValueError):
    """A function's refusal. `code` is the error value that a spreadsheet shows for it."""

    code = "#VALUE!"
    # When only some cases of an array are refused: the sentence for each, by its position.
    cases: dict[int, str] | None = None


class BadValue(CalcError):
    """A blank, text for a number, an unknown name, or a malformed curve or network."""


class OutOfRange(CalcError):
    """A number outside the method's range."""

    code = "#NUM!"


class NoAnswer(CalcError):
    """Sound arguments that have no answer, as when the pump's curve never meets the system's."""

    code = "#N/A"
