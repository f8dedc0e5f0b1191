"""Payments between accounts, as one CSV table of edges in no order: source,target,time,amount.

Accounts are numbered from 0, and there is one for each ten payments. A time is a second of 2024,
counted from 1970, and an amount has two decimals. Both ends of a payment are uniform, but each of
the first `hubs` accounts also makes a hundredth of all payments and gets another hundredth.
"""

from collections.abc import Iterator

import numpy as np

from wdbench import BenchmarkError
from wdbench.graphs.columns import lines

FIRST_TIME = 1_704_067_200
LAST_TIME = 1_735_689_599
MAX_CENTS = 1_000_000

_COUNTRIES = 50
_MAX_BALANCE = 100_000
_PAYMENTS_PER_ACCOUNT = 10
_PAYMENTS_PER_HUB_EDGE = 100
_PAYMENTS_PER_BATCH = 1_000_000


def accounts(edges: int) -> int:
    return max(1, edges // _PAYMENTS_PER_ACCOUNT)


def account_table(count: int, seed: int) -> Iterator[bytes]:
    """id,name,country,balance: a name of its own, one of 50 countries, and a whole number."""
    random = np.random.default_rng(seed + 1)
    ids = np.arange(count)
    yield b"id,name,country,balance\n"
    yield from lines("%d,holder %d,C%d,%d\n", ids, ids, random.integers(_COUNTRIES, size=count),
                     random.integers(_MAX_BALANCE, size=count))


def payments(edges: int, seed: int, hubs: int = 0) -> Iterator[bytes]:
    if hubs > min(accounts(edges), _PAYMENTS_PER_HUB_EDGE):
        raise BenchmarkError(f"{edges} payments leave no room for {hubs} hubs")
    random = np.random.default_rng(seed)
    yield b"source,target,time,amount\n"
    for first in range(0, edges, _PAYMENTS_PER_BATCH):
        size = min(_PAYMENTS_PER_BATCH, edges - first)
        ends = random.integers(accounts(edges), size=(2, size))
        lots = random.integers(_PAYMENTS_PER_HUB_EDGE, size=(2, size))
        sources, targets = np.where(lots < hubs, lots, ends)
        times = random.integers(FIRST_TIME, LAST_TIME + 1, size)
        cents = random.integers(1, MAX_CENTS + 1, size)
        yield from lines("%d,%d,%d,%d.%02d\n", sources, targets, times, cents // 100, cents % 100)
