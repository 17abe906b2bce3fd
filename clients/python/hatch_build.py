"""Puts the product into the package, with the list of its methods and their type stubs. It builds the product first."""
from __future__ import annotations

import json
import os
import runpy
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def built_product(checkout: Path) -> Path:
    if "SVARKIT_INSTALLATION" in os.environ:
        return Path(os.environ["SVARKIT_INSTALLATION"])
    maven = shutil.which("mvn")
    if maven is None or not (checkout / "pom.xml").is_file():
        raise RuntimeError("Building svarkit needs its whole repository, a JDK 17 and Maven; a wheel needs only Java.")
    # The checkout's launcher builds only what is out of date, but needs a shell.
    command = ([maven, "-B", "-q", "-Dquick", "-Dmaven.test.skip", "-pl", "distribution", "-am", "package"]
               if os.name == "nt" else ["sh", "svar", "--version"])
    subprocess.run(command, cwd=checkout, check=True)
    return checkout / "distribution" / "target" / "quick" / "svarkit"


def methods(product: Path, empty_home: Path) -> Any:
    """The methods that ship, without any plugin of the user who builds."""
    launcher = [str(product / "bin" / "svar.cmd")] if os.name == "nt" else ["sh", str(product / "bin" / "svar")]
    answer = subprocess.run([*launcher, "serve", "--stdio"], input=b'{"jsonrpc": "2.0", "id": 1, "method": "methods"}',
                            env={**os.environ, "SVARKIT_HOME": str(empty_home)}, stdout=subprocess.PIPE, check=True)
    return json.loads(answer.stdout)["result"]["methods"]


class ProductHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = Path(tempfile.mkdtemp())
        source = Path(self.root) / "src" / "svarkit"
        # A source distribution has it all already, and an editable install uses the checkout's build.
        if (source / "product").is_dir() or version == "editable":
            return
        product = built_product(Path(self.root).parent.parent)
        made = self.scratch / "svarkit"
        shutil.copytree(product, made / "product", ignore=shutil.ignore_patterns("cache", "cluster"))
        shipped = methods(product, self.scratch / "home")
        (made / "methods.json").write_text(json.dumps(shipped), encoding="utf-8")
        for module, stub in runpy.run_path(str(source / "_signatures.py"))["stubs"](shipped).items():
            (made / f"{module}.pyi").write_text(stub, encoding="utf-8")
        target = "svarkit" if self.target_name == "wheel" else "src/svarkit"
        build_data["force_include"].update({str(path): f"{target}/{path.name}" for path in made.iterdir()})

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self.scratch)
