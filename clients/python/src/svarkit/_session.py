"""The one service of this Python process, and the schemes that it is told of each time that it starts."""
from __future__ import annotations

import atexit
import inspect
import os
import threading
import time
from typing import Any, Callable, Literal, Sequence, TypeVar

from . import _schemes
from ._connection import Connection, Ended, Progress
from ._errors import InputError, ServiceError
from ._launch import ENDED, Settings

PROTOCOL = 1

Function = TypeVar("Function", bound=Callable[..., Any])
Folder = str | os.PathLike[str]


class _Session:
    def __init__(self) -> None:
        self.settings = Settings()
        self.schemes: dict[str, tuple[Callable[..., Any], dict[str, Any]]] = {}
        self.lock = threading.RLock()
        self.connection: Connection | None = None
        self.abandoned: list[Connection] = []

    def connect(self) -> Connection:
        with self.lock:
            if self.connection is None or not self.connection.is_open():
                connection = Connection(self.settings, self.identify)
                try:
                    if connection.call("version", {})["protocol"] != PROTOCOL:
                        raise ServiceError("This package and its SvarKit differ in version: install it again.")
                    for _, registration in self.schemes.values():
                        connection.call("register", registration)
                except Ended as ended:
                    raise ServiceError(str(ended).replace(ENDED, "SvarKit could not start.")) from None
                except BaseException:
                    connection.close()
                    raise
                self.connection = connection
            return self.connection

    def identify(self, request: Any) -> Any:
        return _schemes.identify(self.schemes[request["name"]][0], request)

    def after_fork(self) -> None:
        self.lock = threading.RLock()
        if self.connection is not None:
            self.connection.abandon()
            self.abandoned.append(self.connection)
            self.connection = None


_session = _Session()


def call(method: str, params: Any, progress: Progress | None = None) -> Any:
    connection = _session.connect()
    sent = time.monotonic()
    try:
        return connection.call(method, params, progress)
    except Ended:
        # A process that was killed just before the call still looked alive.
        if time.monotonic() - sent > 0.25:
            raise
    return _session.connect().call(method, params, progress)


def has_schemes() -> bool:
    return bool(_session.schemes)


def start(*, plugins: Folder | Sequence[Folder] = (), java_options: str = "", threads: int | None = None) -> int:
    """Starts SvarKit anew with these settings, and returns its process id. Any other function starts it if needed.

    plugins: folders of plugins to follow, beside those that `svar plugin install` has installed.
    java_options: such as "-Xmx8g".
    threads: how many all runs share. Default: one for each processor.
    """
    given: Sequence[Folder] = [plugins] if isinstance(plugins, (str, os.PathLike)) else plugins
    folders = tuple(os.path.abspath(folder) for folder in given)
    with _session.lock:
        stop()
        earlier, _session.settings = _session.settings, Settings(folders, java_options, threads)
        try:
            return _session.connect().process.pid
        except ServiceError:
            _session.settings = earlier
            raise


def stop() -> None:
    """Ends SvarKit's process, which frees its memory. Results and schemes stay usable."""
    with _session.lock:
        if _session.connection is not None:
            _session.connection.close()
            _session.connection = None


def register(function: Function, name: str | None = None, *, shocks: str | Sequence[str] = (),
             needs: Literal["covariance", "higher-moments", "volatility-clusters"] = "covariance",
             fits_covariance: bool = True) -> Function:
    """Makes a function an identification method in this program. It works as a decorator too.

    function: takes a `FittedModel`, and the step's `arguments` by name. It returns the impact matrix
        [variable, shock], or one column of it, or None if this model has no answer. It is called again in every
        draw, in no fixed order. The first paragraph of its docstring states the assumptions in the report.
    name: for the key `identification`. Default: the function's, with hyphens for underscores.
    shocks: their names. Default: the columns of a DataFrame that it returns, or the variables' names.
    needs: what identifies the shocks. With more than the covariance the model has its residuals, and inference
        whose draws lose that feature is refused.
    fits_covariance: whether to check that the shocks are uncorrelated, with unit variance.
    """
    name = name or getattr(function, "__name__", "").replace("_", "-")
    if name in ("", "<lambda>"):
        raise InputError("name: this function has none. Give it one, as in register(function, 'my-scheme').", "name")
    summary = " ".join((inspect.getdoc(function) or "").split("\n\n")[0].split())
    registration = {"name": name, "summary": summary if summary and inspect.isroutine(function) else None,
                    "shocks": [shocks] if isinstance(shocks, str) else list(shocks), "needs": needs,
                    "fits_covariance": fits_covariance}
    call("register", registration)
    with _session.lock:
        _session.schemes[name] = (function, registration)
    if inspect.isfunction(function):
        setattr(function, "svarkit_method", name)
    return function


def unregister(name: str) -> None:
    """Withdraws a scheme."""
    with _session.lock:
        if _session.schemes.pop(name, None) is None:
            raise InputError(f"name: no scheme '{name}' is registered.", "name")
    call("unregister", {"name": name})


atexit.register(stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_session.after_fork)
