"""Installs peers from conda-forge into the work folder."""

import shutil
from pathlib import Path

from wdbench import BenchmarkError, processes


def install(peer: str, folder: Path, program: str, *packages: str) -> Path:
    """The path of `program`, in an environment that is made in `folder` unless it is there."""
    path = folder / "bin" / program
    if not path.exists():
        if not shutil.which("micromamba"):
            raise BenchmarkError(f"{peer} is installed with micromamba, which is not on the PATH; "
                                 f"install micromamba, or leave {peer} out of --peers")
        processes.measure(["micromamba", "create", "-y", "-p", folder, "-c", "conda-forge",
                           "--override-channels", *packages])
    return path
