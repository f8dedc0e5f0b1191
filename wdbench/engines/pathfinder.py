"""Loads and serves datasets with our own binary."""

import contextlib
import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from wdbench import BenchmarkError, processes
from wdbench.datasets import Dataset, making


@dataclass(frozen=True)
class Server:
    pid: int
    port: int

    def url(self, route: str = "/sparql") -> str:
        return f"http://{processes.LOOPBACK}:{self.port}{route}"


class Pathfinder:
    def __init__(self, binary: Path, work: Path, folder: str = "pathfinder") -> None:
        """Builds may differ in their store formats, so each needs its own `folder` in `work`."""
        self._binary = binary
        self._work = work
        self._folder = work / folder

    @property
    def binary(self) -> Path:
        if not self._binary.is_file():
            raise BenchmarkError(f"{self._binary} is missing; scripts/run builds it")
        return self._binary

    def store(self, dataset: Dataset) -> Path:
        """A store that holds `dataset`. Later runs use it too, so copy it before writing to it."""
        store = self._folder / dataset.name
        if not store.exists():
            files = [each.file(self._work) for each in (dataset.nodes, dataset) if each]
            with making(store) as partial:
                processes.measure([self.binary, "load", "--db", partial, *dataset.load_options,
                                   *files])
        return store

    @contextlib.contextmanager
    def serve(self, store: Path, *options: object) -> Iterator[Server]:
        port = processes.free_port()
        command = [self.binary, "serve", "--db", store, "--port", port, *options]
        with processes.server(command, port, self._folder / "serve.log") as pid:
            yield Server(pid, port)


def baseline(binary: Path, work: Path) -> Pathfinder:
    """Another build, whose stores no different baseline will be given."""
    digest = hashlib.sha256(binary.read_bytes()).hexdigest()
    return Pathfinder(binary, work, f"baseline-{digest[:8]}")
