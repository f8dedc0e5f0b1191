"""Markdown tables, and figures rounded for them."""

from collections.abc import Iterable, Sequence


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Sequence[object]) -> str:
        return "| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |\n"

    return line(header) + "|---" * len(header) + "|\n" + "".join(map(line, rows))


def figure(value: float) -> str:
    """About three significant digits: 1,234 and 12.3 and 0.12."""
    return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2}f}"


def ratio(value: float | None) -> str:
    return "–" if value is None else f"{figure(value)}×"


def milliseconds(seconds: float) -> str:
    return figure(seconds * 1000)


def megabytes(size: float) -> str:
    return f"{figure(size / 1e6)} MB"
