"""What running the program may raise or warn of."""

from .results import Result


class AttaError(Exception):
    """The program did not do its work. The message is its own."""

    result: Result | None = None
    """What it wrote all the same, if anything."""


class InputError(AttaError, ValueError):
    """A refusal of the input or the options."""


class SolverError(AttaError, RuntimeError):
    """Any other failure, such as a missing program or a lost rank."""


class AttaWarning(UserWarning):
    """The result may be wrong."""
