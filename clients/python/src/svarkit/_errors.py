"""SvarKit's refusals and warnings."""
from __future__ import annotations

from typing import Any, Mapping


class SvarError(Exception):
    """Any failure of SvarKit. `key` is the path of the option at fault, such as "model.lags", or empty."""

    def __init__(self, message: str, key: str = "") -> None:
        super().__init__(message)
        self.key = key


class InputError(SvarError, ValueError):
    """The analysis or its data are refused."""


class NoSolutionError(SvarError):
    """These numbers have no answer. A scheme of yours raises it to count a draw as failed."""


class MethodError(SvarError):
    """A method crashed, or gave nonsense."""


class ServiceError(SvarError):
    """Java is missing, or its process has failed."""


class ResultsGone(ServiceError):
    """The service no longer has these results."""


class SvarWarning(UserWarning):
    """A reason to doubt a result. `code` is stable, such as "explosive-draws"."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


_KINDS: dict[str, type[SvarError]] = {
    "input": InputError, "bad-parameters": InputError, "no-solution": NoSolutionError, "method": MethodError,
    "scheme": MethodError, "results-gone": ResultsGone,
}


def from_reply(error: Mapping[str, Any]) -> SvarError:
    return _KINDS.get(error["data"]["kind"], ServiceError)(error["message"], error["data"]["key"])
