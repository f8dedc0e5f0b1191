"""Running other programs: to the end with a stopwatch, or in the background."""

import contextlib
import os
import shlex
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, AnyStr

from wdbench import BenchmarkError

LOOPBACK = "127.0.0.1"
Command = Sequence[object]

_START_SECONDS = 120
_STOP_SECONDS = 3


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_bytes: int


def measure(command: Command, stdin: IO[bytes] | None = None,
            stdout: IO[bytes] | None = None) -> Usage:
    """Runs `command` to its end, discarding its output by default. Raises if it fails."""
    words = [str(word) for word in command]
    # The kernel would charge a direct child with this process's memory; GNU time is tiny.
    with tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", peak.name, *words],
                              stdin=stdin or subprocess.DEVNULL,
                              stdout=stdout or subprocess.DEVNULL, stderr=subprocess.PIPE)
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            raise BenchmarkError(f"{shlex.join(words)} ended with status {done.returncode}: "
                                 f"{done.stderr.decode(errors='replace')[-1000:]}")
        return Usage(seconds, int(peak.read()) * 1024)


def evict(folder: Path) -> None:
    """Drops the files of a folder from the page cache."""
    for path in filter(Path.is_file, folder.rglob("*")):
        with path.open("rb") as file:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])


def memory_of(pid: int, field: str = "VmHWM") -> int:
    """Bytes resident in a running process: at its peak, or now with the field VmRSS."""
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) * 1024 for line in lines if line.startswith(f"{field}:"))


@contextlib.contextmanager
def server(command: Command, port: int, log: Path) -> Iterator[int]:
    """Yields the process id once the program accepts connections on `port`, then stops it."""
    log.parent.mkdir(parents=True, exist_ok=True)
    with log.open("wb") as output:
        process = subprocess.Popen([str(word) for word in command], stdin=subprocess.DEVNULL,
                                   stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + _START_SECONDS
        while not _accepts(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise BenchmarkError(f"{command[0]} did not start; see {log}")
            time.sleep(0.02)
        yield process.pid
    finally:
        process.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(_STOP_SECONDS)
        process.kill()
        process.wait()


def _accepts(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0


def kill(process: "subprocess.Popen[AnyStr] | None") -> None:
    """Ends the process, if there is one, and closes its pipes."""
    if process:
        process.kill()
        process.communicate()
