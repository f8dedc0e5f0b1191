#!/usr/bin/env python3
"""Run clang-tidy on the project's C++ files, or on those under the given paths.

A file that passed is skipped until it, a header of the project that it includes, its compiler
flags or .clang-tidy change. The record of passes is in ~/.cache/pathfinder/tidy.
"""

import functools
import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PASSES = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"), "pathfinder", "tidy")
# The flags come from GCC, which knows warnings that Clang does not.
TIDY = ["clang-tidy", "--quiet", f"-p={ROOT}/build", "--extra-arg=-Wno-unknown-warning-option"]
INCLUDE = re.compile(rb'^#include ["<]([^">]+)[">]', re.MULTILINE)


@functools.cache
def included_by(path: Path) -> list[Path]:
    names = [name.decode() for name in INCLUDE.findall(path.read_bytes())]
    places = [folder / name for name in names for folder in (ROOT, ROOT / "include", path.parent)]
    return [place for place in places if place.is_file()]


def fingerprint(source: Path, command: str) -> str:
    files, todo = {source, ROOT / ".clang-tidy"}, [source]
    while todo:
        new = set(included_by(todo.pop())) - files
        files |= new
        todo += new
    digest = hashlib.sha256(command.replace(str(ROOT), "").encode())
    for file in sorted(files):
        digest.update(file.read_bytes())
    return digest.hexdigest()


def passes(source: Path, command: str) -> bool:
    record = PASSES / fingerprint(source, command)
    if record.exists():
        return True
    run = subprocess.run([*TIDY, str(source)], capture_output=True, text=True, check=False)
    if run.returncode == 0:
        record.touch()
    else:
        print(run.stdout or run.stderr, flush=True)
    return run.returncode == 0


def main() -> int:
    PASSES.mkdir(parents=True, exist_ok=True)
    wanted = [Path(name).resolve() for name in sys.argv[1:]] or [ROOT]
    entries = json.loads((ROOT / "build/compile_commands.json").read_text())
    commands = {Path(entry["file"]): entry["command"] for entry in entries}
    sources = [
        source
        for source in commands
        if any(map(source.is_relative_to, wanted)) and not source.is_relative_to(ROOT / "build")
    ]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda source: passes(source, commands[source]), sources))
    print(f"clang-tidy: {results.count(False)} of {len(results)} files have findings")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
