"""What the experiments ask, in a form that each engine translates into its own language."""

from dataclasses import dataclass

LIMIT = 100_000  # WDBench's, and the paper's

_RESTRICTORS = ("WALK", "TRAIL", "SIMPLE", "ACYCLIC")


def all_modes(k: int) -> list[str]:
    """The 27 path modes."""
    selectors = ("ALL", "ANY", f"ANY {k}", "ANY SHORTEST", "ALL SHORTEST", f"SHORTEST {k}",
                 f"SHORTEST {k} GROUPS")
    return [f"{selector} {restrictor}" for selector in selectors for restrictor in _RESTRICTORS
            if (selector, restrictor) != ("ALL", "WALK")]


@dataclass(frozen=True)
class PathQuestion:
    """Paths of zero or more steps along the predicates of a dataset."""

    source: str
    mode: str | None  # None asks only for the nodes reached
    target: str | None = None
    max_length: int | None = None
    count: bool = False  # ask for the number of paths instead of the paths
    limit: int = LIMIT
    needs_length: int = 0  # of the answer's longest path, for engines that have a ceiling


@dataclass(frozen=True)
class LibraryCall:
    """A method of engines/library_shell.py, whose rows are the answer."""

    libraries: tuple[str, ...]  # those that have it
    function: str
    arguments: tuple[object, ...] = ()  # as JSON can hold them


@dataclass(frozen=True)
class TextQuestion:
    """A question written out for the engines that can answer it."""

    sparql: str
    mode: str | None = None  # the path mode that `sparql` uses
    cypher: str | None = None
    count: bool = False  # the answer is a single whole number, which engines must agree on
    sql: str | None = None
    values: bool = False  # the answer is small and ordered, and engines must agree on its values
    gql: str | None = None  # what we are asked in place of `sparql`
    call: LibraryCall | None = None  # what a graph library is asked; needs `values`


Question = PathQuestion | TextQuestion
