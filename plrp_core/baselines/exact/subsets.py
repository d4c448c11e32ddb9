"""Dynamic programs over subsets. A subset is a bit mask, and a table has one entry for each."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from plrp_core.baselines.solver.program import Floats, Integers


def sums(values: Sequence[float]) -> Floats:
    """The table of each subset's sum."""
    table = np.zeros(1)
    for value in values:
        table = np.concatenate([table, table + value])
    return table


def members(subset: int) -> list[int]:
    return [member for member in range(subset.bit_length()) if subset >> member & 1]


class Partitions:
    """The cheapest split of each subset into 1, 2, … `most` parts, given each part's cost."""

    def __init__(self, cost: Floats, most: int) -> None:
        part, rest, self._starts = _splits(len(cost).bit_length() - 1)
        self._part, self._rest = part, rest
        self.cost = [np.concatenate([[np.inf], cost[1:]])]
        """Row n is for n + 1 parts, and is infinite where there is no such split."""
        while len(self.cost) < most:
            options = self.cost[0][part] + self.cost[-1][rest]
            cheapest = np.minimum.reduceat(options, self._starts[:-1])
            self.cost.append(np.concatenate([[np.inf], cheapest]))

    def parts(self, subset: int, count: int) -> Iterator[int]:
        for others in reversed(self.cost[: count - 1]):
            span = slice(self._starts[subset - 1], self._starts[subset])
            parts, rests = self._part[span], self._rest[span]
            best = np.argmin(self.cost[0][parts] + others[rests])
            yield int(parts[best])
            subset = int(rests[best])
        yield subset


@cache
def _splits(count: int) -> tuple[Integers, Integers, Integers]:
    """Every split into a part with the subset's highest member and a rest, ordered by subset.

    Also where the splits of subsets 1, 2, … begin, and where the last ones end.
    """
    part = rest = np.zeros(1, np.int64)
    for member in (1 << index for index in range(count)):
        part = np.concatenate([part, part | member, part])
        rest = np.concatenate([rest, rest, rest | member])
    part, rest = part[part > rest], rest[part > rest]
    order = np.argsort(part | rest, kind="stable")
    part, rest = part[order], rest[order]
    return part, rest, np.searchsorted(part | rest, np.arange(1, (1 << count) + 1))
