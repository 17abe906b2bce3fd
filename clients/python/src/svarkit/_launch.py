"""Finds SvarKit and Java, and starts the service's process."""
from __future__ import annotations

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from ._errors import ServiceError

NO_JAVA = "SvarKit needs Java 17 or later: install it, or set JAVA_HOME to its folder."
ENDED = "SvarKit's process has ended, and the next call starts another."


@dataclass(frozen=True)
class Settings:
    plugins: tuple[str, ...] = ()
    java_options: str = ""
    threads: int | None = None


def installation() -> Path:
    """The folder of the product, with its `examples` and `docs`. SVARKIT_INSTALLATION may name another."""
    if os.environ.get("SVARKIT_INSTALLATION"):
        return Path(os.environ["SVARKIT_INSTALLATION"]).absolute()
    package = Path(__file__).resolve().parent
    if (package / "product").is_dir():
        return package / "product"
    return package.parent.parent.parent.parent / "distribution" / "target" / "quick" / "svarkit"


def _launcher() -> list[str]:
    product = installation()
    script = product / "bin" / ("svar.cmd" if os.name == "nt" else "svar")
    if not script.is_file():
        raise ServiceError(f"There is no SvarKit in {product}: install the wheel, or build a clone with ./svar.")
    # An installer need not keep the permission to execute.
    return [str(script)] if os.name == "nt" else ["/bin/sh", str(script)]


def launch(settings: Settings, log: IO[bytes]) -> subprocess.Popen[bytes]:
    home = os.environ.get("JAVA_HOME")
    if shutil.which("java", path=os.path.join(home, "bin") if home else None) is None:
        raise ServiceError(NO_JAVA)
    command = [*_launcher(), "serve", "--stdio", "--parent", str(os.getpid())]
    command += [word for folder in settings.plugins for word in ("--plugins", folder)]
    command += [] if settings.threads is None else ["--threads", str(settings.threads)]
    environment = {**os.environ, "JAVA_OPTS": f"{os.environ.get('JAVA_OPTS', '')} {settings.java_options}"}
    # In a group of its own, the process is spared the terminal's Ctrl-C, which only cancels a run.
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, env=environment,
                            bufsize=0, start_new_session=True, creationflags=flags)


def last_words(log: IO[bytes]) -> str:
    """Why the process ended, as far as it said."""
    log.seek(max(0, log.seek(0, os.SEEK_END) - 2000))
    text = log.read().decode(errors="replace").strip()
    too_old = ("UnsupportedClassVersionError", "main class @", "Unable to locate a Java Runtime")
    if any(sign in text for sign in too_old):
        return NO_JAVA
    return f"{ENDED}\n{text}".strip()
