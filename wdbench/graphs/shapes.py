"""Small regular graphs whose paths can be counted by hand. Every edge is `:a`."""

from collections.abc import Iterator

from wdbench.graphs import EXAMPLE


def _edge(source: str, target: str) -> bytes:
    return f"<{EXAMPLE}{source}> <{EXAMPLE}a> <{EXAMPLE}{target}> .\n".encode()


def _on_line(prefix: str, position: int, last: int) -> str:
    return "start" if position == 0 else "end" if position == last else f"{prefix}{position}"


def diamond(n: int) -> Iterator[bytes]:
    """n diamonds in a row: 3n + 1 nodes, and 2^n paths of 2n steps from :start to :end."""
    for i in range(1, n + 1):
        for side in (f"u{i}", f"v{i}"):
            yield _edge(_on_line("w", i - 1, n), side)
            yield _edge(side, _on_line("w", i, n))


def chain(n: int) -> Iterator[bytes]:
    """One path of n edges from :start to :end."""
    for i in range(n):
        yield _edge(_on_line("n", i, n), _on_line("n", i + 1, n))


def grid(n: int) -> Iterator[bytes]:
    """n by n nodes with edges both ways; :start and :end are opposite corners."""
    def node(row: int, column: int) -> str:
        return _on_line("n", row * n + column, n * n - 1)

    for row in range(n):
        for column in range(n):
            for next_row, next_column in ((row + 1, column), (row, column + 1)):
                if next_row < n and next_column < n:
                    yield _edge(node(row, column), node(next_row, next_column))
                    yield _edge(node(next_row, next_column), node(row, column))
