"""JSON-RPC with one process of the service, for any number of threads."""
from __future__ import annotations

import io
import itertools
import json
import os
import subprocess
import tempfile
import threading
from collections import deque
from typing import Any, Callable

from . import _errors, _launch, _wire

Progress = Callable[[str, int, int], None]

_METHOD_FAILED = 3


class Ended(_errors.ServiceError):
    """The process ended before it answered."""


class Connection:
    """A thread reads the messages. The threads that wait for answers do all else, so that Ctrl-C reaches it."""

    def __init__(self, settings: _launch.Settings, identify: Callable[[Any], Any]) -> None:
        self._log = tempfile.TemporaryFile()
        self.process = _launch.launch(settings, self._log)
        assert self.process.stdin is not None and self.process.stdout is not None
        self._input, self._output = self.process.stdin, self.process.stdout
        self._identify = identify
        self._numbers = itertools.count(1)
        self._writing = threading.Lock()
        self._changed = threading.Condition()
        self._inboxes: dict[int, deque[Any]] = {}
        self._requests: deque[Any] = deque()
        self._raised: dict[str, Exception] = {}
        self._ending: str | None = None
        threading.Thread(target=self._read, name="svarkit-reader", daemon=True).start()

    def is_open(self) -> bool:
        return self._ending is None and self.process.poll() is None

    def call(self, method: str, params: Any, progress: Progress | None = None) -> Any:
        number = next(self._numbers)
        inbox: deque[Any] = deque()
        self._inboxes[number] = inbox
        try:
            self._send({"id": number, "method": method, "params": params})
            while "method" in (message := self._next(inbox)):
                if "id" in message:
                    self._serve(message)
                elif progress is not None:
                    progress(message["params"]["task"], message["params"]["done"], message["params"]["total"])
        except BaseException:
            self._send({"method": "$/cancelRequest", "params": {"id": number}})
            raise
        finally:
            del self._inboxes[number]
        if "error" in message:
            own = self._raised.pop(message["error"]["data"].get("cause", {}).get("request"), None)
            if not self._inboxes:
                self._raised.clear()
            raise own if own is not None else _errors.from_reply(message["error"])
        return message["result"]

    def _next(self, inbox: deque[Any]) -> Any:
        with self._changed:
            while not (inbox or self._requests):
                if self._ending is not None:
                    raise Ended(self._ending)
                # Windows delivers Ctrl-C only between waits.
                self._changed.wait(0.2)
            return (inbox or self._requests).popleft()

    def _serve(self, request: Any) -> None:
        """Computes a scheme. Its exception is kept for the call that the service then fails."""
        try:
            self._send({"id": request["id"], "result": self._identify(request["params"])})
        except BaseException as raised:
            if isinstance(raised, Exception):
                self._raised[request["id"]] = raised
            error = {"code": _METHOD_FAILED, "message": repr(raised), "data": {"request": request["id"]}}
            self._send({"id": request["id"], "error": error})
            if not isinstance(raised, Exception):
                raise

    def _send(self, message: dict[str, Any]) -> None:
        rest = memoryview(_wire.line(message))
        with self._writing:
            try:
                while rest:
                    rest = rest[self._input.write(rest):]
            except (OSError, ValueError):
                pass  # The process has ended, as the reader will report.

    def _read(self) -> None:
        try:
            with io.BufferedReader(self._output, 1 << 18) as lines:  # type: ignore[arg-type]
                for line in lines:
                    self._deliver(line)
        finally:
            self.close()
            with self._changed, self._log:
                self._ending = _launch.last_words(self._log)
                self._changed.notify_all()

    def _deliver(self, line: bytes) -> None:
        if not (line.startswith(b'{"jsonrpc"') and line.endswith(b"\n")):
            # The JVM itself speaks here, as when it cannot start.
            self._log.write(line[:1000])
            return
        message = json.loads(line)
        with self._changed:
            if "method" in message and "id" in message:
                self._requests.append(message)
            else:
                self._inboxes.get(message.get("params", message).get("id"), deque()).append(message)
            self._changed.notify_all()

    def close(self) -> None:
        """The service ends when its input does."""
        self._input.close()
        try:
            self.process.wait(5)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def abandon(self) -> None:
        """In the child of a fork: lets go of the parent's pipes, without touching locks that its threads held."""
        nothing = os.open(os.devnull, os.O_RDWR)
        for pipe in (self._input, self._output):
            if not pipe.closed:
                os.dup2(nothing, pipe.fileno(), inheritable=False)
        os.close(nothing)
