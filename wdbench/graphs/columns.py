"""Turns columns of integers into lines of text, at a few million lines a second."""

from collections.abc import Iterator

import numpy as np
import numpy.typing as npt

Column = npt.NDArray[np.int64]

_LINES_PER_CHUNK = 20_000


def lines(template: str, *columns: Column) -> Iterator[bytes]:
    """Fills the `%d` fields of `template` once for each row of `columns`."""
    encoded = template.encode()
    for first in range(0, len(columns[0]), _LINES_PER_CHUNK):
        rows = np.column_stack([column[first:first + _LINES_PER_CHUNK] for column in columns])
        yield encoded * len(rows) % tuple(rows.ravel().tolist())
