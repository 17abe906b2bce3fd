"""The installed methods, and a function for each."""
from __future__ import annotations

import difflib
import functools
import inspect
import json
from pathlib import Path
from typing import Any, Callable, Collection, Iterable, Mapping

import pandas as pd

from . import _session, _signatures, _wire
from ._display import Text
from ._signatures import MODULES, Method, identifier

_Parameter = inspect.Parameter


def methods() -> pd.DataFrame:
    """The installed methods, those of plugins too."""
    return pd.DataFrame(_installed(), columns=["method", "kind", "provider", "summary"])


def describe(method: str) -> str:
    """A method's options, defaults and source."""
    return Text(_session.call("describe", {"method": method})["text"])


def step(method: str, **options: Any) -> dict[str, Any]:
    """A step for any method. An option that is a word of Python's takes an underscore, as in `lambda_`."""
    return {"method": method, **{key.rstrip("_"): value for key, value in options.items() if value is not None}}


def _installed() -> list[Method]:
    return list(_session.call("methods", {})["methods"])


@functools.cache
def _shipped() -> list[Method]:
    """Help and completion need no Java. A clone has no such list, and asks the service once."""
    file = Path(__file__).with_name("methods.json")
    if file.is_file():
        return list(json.loads(file.read_text(encoding="utf-8")))
    return [method for method in _installed() if method["provider"].startswith("org.svarkit.")]


def _formula(method: Method, options: Mapping[str, Any]) -> str:
    kinds = {option["key"]: option["type"] for option in method["options"]}
    arguments = []
    for key, value in _wire.plain(options).items():
        is_bare = isinstance(value, str) and kinds[key] in ("a series", "a date")
        text = value if is_bare else f"'{value}'" if isinstance(value, str) else json.dumps(value)
        arguments.append(f"{key} = {text}")
    return f"{method['method'].replace('-', '_')}({', '.join(arguments)})"


def _refuse_unknown(function: str, given: Iterable[str], known: Collection[str]) -> None:
    """Python would first miss the required option, and never name the slip that was meant for it."""
    for name in given:
        if name not in known:
            guess = "".join(f" Did you mean '{near}'?" for near in difflib.get_close_matches(name, known, n=1))
            choices = f" Choose from: {', '.join(known)}." if known else ""
            raise TypeError(f"{function}() has no option '{name}'.{guess}{choices}")


def _function(method: Method) -> Callable[..., Any]:
    ordered = _signatures.positional(method)
    parameters = [
        _Parameter(identifier(option["key"]),
                   _Parameter.POSITIONAL_OR_KEYWORD if i < ordered else _Parameter.KEYWORD_ONLY,
                   default=_Parameter.empty if _signatures.is_required(option) else None,
                   annotation=_signatures.hint(option))
        for i, option in enumerate(method["options"])]
    if method["kind"] == "output":
        parameters.append(_Parameter("keys", _Parameter.VAR_KEYWORD))
    signature = inspect.Signature(parameters)

    def function(*arguments: Any, **named: Any) -> Any:
        # An output takes further keys, which the service checks.
        if method["kind"] != "output":
            _refuse_unknown(function.__name__, named, signature.parameters)
        given = signature.bind(*arguments, **named).arguments
        more = given.pop("keys", {}) if method["kind"] == "output" else {}
        keys = step(method["method"], **given, **more)
        if method["kind"] == "transform":
            return _formula(method, {key: value for key, value in keys.items() if key != "method"})
        return keys

    function.__name__ = function.__qualname__ = identifier(method["method"])
    function.__module__ = f"svarkit.{MODULES[method['kind']]}"
    function.__doc__ = _signatures.documentation(method)
    setattr(function, "__signature__", signature)
    setattr(function, "svarkit_method", method["method"])
    return function


class Functions:
    """The functions of one module, each made when it is first used."""

    def __init__(self, module: str) -> None:
        self._module = module.rpartition(".")[2]
        self._made: dict[str, Callable[..., Any]] = {}

    def _among(self, known: list[Method]) -> dict[str, Method]:
        return {identifier(method["method"]): method for method in known if MODULES.get(method["kind"]) == self._module}

    def names(self) -> list[str]:
        return list(self._among(_shipped()))

    def find(self, name: str) -> Callable[..., Any]:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._made and name in (shipped := self._among(_shipped())):
            self._made[name] = _function(shipped[name])
        if name in self._made:
            return self._made[name]
        # A plugin may change at any time, so its function is not kept.
        installed = self._among(_installed())
        if name not in installed:
            raise AttributeError(f"There is no {self._module} '{name}'. Choose from: {', '.join(installed)}.")
        return _function(installed[name])
