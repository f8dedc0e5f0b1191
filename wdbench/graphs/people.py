"""People :n0, :n1, ... with two labels and two :knows each, and as many records that refer to them.

A person has a string as :code and an integer as :number. A record :r0, :r1, ... has a string as
:ref, and as :numberRef an integer, a decimal or a double. Half of those refer to nobody.
"""

from collections.abc import Iterator

import numpy as np

from wdbench import BenchmarkError
from wdbench.graphs import EXAMPLE, XSD
from wdbench.graphs.columns import lines

_FEWEST = 100  # the queries name people up to :n78
_NUMERALS = (f'"%d"^^<{XSD}integer>', f'"%d.0"^^<{XSD}decimal>', f'"%d.0E0"^^<{XSD}double>')


def people(count: int, seed: int) -> Iterator[bytes]:
    if count < _FEWEST:
        raise BenchmarkError(f"this graph needs {_FEWEST} people or more")
    random = np.random.default_rng(seed)
    numbers = np.arange(count)
    for predicate, value in (("label", '"item %d"@en'), ("label", '"Ding %d"@de'),
                             ("code", '"C%d"'), ("number", _NUMERALS[0])):
        yield from lines(_template("n", predicate, value), numbers, numbers)
    # The first edges form one random cycle, so that a path joins any two people.
    cycle = random.permutation(count)
    for steps in (np.ones(count, np.int64), random.integers(2, count, count)):
        yield from lines(_template("n", "knows", f"<{EXAMPLE}n%d>"), cycle,
                         cycle[(numbers + steps) % count])
    referred = random.integers(2 * count, size=count)
    yield from lines(_template("r", "ref", '"C%d"'), numbers, referred)
    for first, numeral in enumerate(_NUMERALS):
        share = slice(first, None, len(_NUMERALS))
        yield from lines(_template("r", "numberRef", numeral), numbers[share], referred[share])


def _template(subject: str, predicate: str, value: str) -> str:
    return f"<{EXAMPLE}{subject}%d> <{EXAMPLE}{predicate}> {value} .\n"
