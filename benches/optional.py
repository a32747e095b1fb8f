"""Builds the optional parts of the package with CMake."""

import subprocess
import sys
from pathlib import Path

from places import ROOT, TARGET


def build(part: str, product: str) -> Path:
    """The file `product` of `bindings/PART`."""
    folder = TARGET / part
    configure = ["-S", str(ROOT), "-B", str(folder), f"-DFREEPATH_{part.upper()}=ON"]
    for step in (configure, ["--build", str(folder)]):
        if subprocess.run(["cmake", *step], stdout=sys.stderr, check=False).returncode:
            raise RuntimeError(f"cannot build {product}")
    return folder / "bindings" / part / product
