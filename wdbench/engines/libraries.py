"""The graph libraries NetworKit and igraph from conda-forge, each in a Python of its own.

A library holds `Dataset.edges` in memory and may use all cores. It is asked to call a function of
library_shell.py, with numbers for nodes, and only that call is timed.
"""

import contextlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from wdbench import BenchmarkError
from wdbench.datasets import Dataset, making
from wdbench.engines import Engine, conda
from wdbench.engines.driver import Driver
from wdbench.outcome import Outcome
from wdbench.questions import Question, TextQuestion

NETWORKIT = "NetworKit"
IGRAPH = "igraph"

_PACKAGES = ("networkit=11.2", "python-igraph=1.0")


class _Library:
    def __init__(self, name: str, driver: Driver) -> None:
        self._name = name
        self._driver = driver

    def ask(self, question: Question, timeout: float) -> Outcome | None:
        call = question.call if isinstance(question, TextQuestion) else None
        if call is None or self._name not in call.libraries:
            return None
        return self._driver.request({"function": call.function, "arguments": call.arguments},
                                    timeout)


@contextlib.contextmanager
def library(name: str, dataset: Dataset, work: Path, timeout: float) -> Iterator[Engine]:
    if not dataset.edges:
        raise BenchmarkError(f"{dataset.name} has no list of edges for {name}")
    python = conda.install(name, work / "libraries" / "env", "python", *_PACKAGES)
    file = work / "libraries" / f"{dataset.name}.npy"
    if not file.exists():
        with making(file) as partial:
            np.save(partial, np.stack(dataset.edges()))
    # With -I, the modules beside the shell do not hide those of its own Python.
    command = [python, "-I", Path(__file__).with_name("library_shell.py"), name, file]
    with contextlib.closing(Driver(name, command)) as driver:
        yield _Library(name, driver)
