"""The three neighbourhoods of section 5.4. Moves are rows of integers, as `decoder` reads them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from itertools import combinations

import numpy as np

from plrp_core.baselines.paper import decoder
from plrp_core.baselines.paper.codec import Codec
from plrp_core.baselines.paper.decoder import Decoded, Floats, Instance, Integers, KeyEncoding
from plrp_core.effort import Level
from plrp_core.language import english
from plrp_core.model.bounds import fewest_depots

MOST_PLACES_SCANNED_IN_FULL = 276  # Section 6.2.
SAMPLE = 1_000  # Section 5.4.

Scorer = Callable[[Instance, KeyEncoding, Decoded, Integers, Floats], None]


class Neighbourhood(ABC):
    stage: str
    score: Scorer

    def __init__(self, codec: Codec, random: np.random.RandomState) -> None:
        self.codec, self.random = codec, random

    @abstractmethod
    def moves(self, encoding: KeyEncoding, cost_to_beat: Callable[[], float]) -> Iterator[Integers]:
        """Tables of moves. `cost_to_beat` is that of the best feasible neighbour so far."""

    @abstractmethod
    def moved(self, encoding: KeyEncoding, move: Integers) -> KeyEncoding:
        """The neighbour, as a new encoding."""

    def _choose(self, total: int) -> Integers:
        """All the numbers below `total` or, on a large instance, a sample without repeats."""
        if len(self.codec.instance.km) <= MOST_PLACES_SCANNED_IN_FULL or total <= SAMPLE:
            return np.arange(total)
        chosen: dict[int, None] = {}
        while missing := SAMPLE - len(chosen):
            chosen.update(dict.fromkeys(self.random.randint(total, size=missing).tolist()))
        return np.array(list(chosen))


class KeyExchange(Neighbourhood):
    """Two pickups of one stream exchange their keys."""

    stage = english("Exchanging keys")
    score = staticmethod(decoder.score_exchanges)

    def moves(self, encoding: KeyEncoding, cost_to_beat: Callable[[], float]) -> Iterator[Integers]:
        # Pairs are numbered by their first rank, so that a sample needs no list of them all.
        starts, ranks = self.codec.instance.stream_start, np.arange(len(encoding.order))
        partners = np.repeat(starts[1:], np.diff(starts)) - ranks - 1
        pairs_before = np.cumsum(partners) - partners
        pairs = self._choose(int(partners.sum()))
        first = np.searchsorted(pairs_before, pairs, side="right") - 1
        yield np.column_stack([first, first + 1 + pairs - pairs_before[first]])

    def moved(self, encoding: KeyEncoding, move: Integers) -> KeyEncoding:
        order = encoding.order.copy()
        order[move] = order[move[::-1]]
        return encoding._replace(order=order)


class PatternChange(Neighbourhood):
    """One pickup takes another of its patterns."""

    stage = english("Changing day patterns")
    score = staticmethod(decoder.score_patterns)

    def __init__(self, codec: Codec, random: np.random.RandomState) -> None:
        super().__init__(codec, random)
        self.choices = np.array(
            [(pickup, mask) for pickup, masks in enumerate(codec.masks) for mask in masks]
        )

    def moves(self, encoding: KeyEncoding, cost_to_beat: Callable[[], float]) -> Iterator[Integers]:
        changes = self.choices[encoding.days[self.choices[:, 0]] != self.choices[:, 1]]
        yield changes[self._choose(len(changes))]

    def moved(self, encoding: KeyEncoding, move: Integers) -> KeyEncoding:
        days = encoding.days.copy()
        days[move[0]] = move[1]
        return encoding._replace(days=days)


class DepotCombination(Neighbourhood):
    """Any other set of depots is open, from the smallest sets up."""

    stage = english("Combining depots")
    score = staticmethod(decoder.score_depots)

    def __init__(self, codec: Codec, random: np.random.RandomState) -> None:
        super().__init__(codec, random)
        costs = codec.instance.opening_cost
        self.least_opening = np.cumsum([costs[codec.fixed].sum(), *sorted(costs[codec.candidates])])
        self.counts = range(
            fewest_depots(codec.scenario) - len(codec.fixed), codec.candidate_counts.stop
        )

    def moves(self, encoding: KeyEncoding, cost_to_beat: Callable[[], float]) -> Iterator[Integers]:
        for count in self.counts:
            if self.least_opening[count] >= cost_to_beat():
                return
            sets = self._sets_of(count)
            yield np.array([self.codec.with_fixed(np.array(each, np.int64)) for each in sets])

    def moved(self, encoding: KeyEncoding, move: Integers) -> KeyEncoding:
        return encoding._replace(depots=move.copy())

    def _sets_of(self, count: int) -> list[tuple[int, ...]]:
        candidates = self.codec.candidates
        if math.comb(len(candidates), count) <= SAMPLE:
            return list(combinations(candidates.tolist(), count))
        sets: dict[tuple[int, ...], None] = {}
        while len(sets) < SAMPLE:
            sets[tuple(sorted(self.random.permutation(candidates)[:count].tolist()))] = None
        return list(sets)


NEIGHBOURHOODS: dict[Level, type[Neighbourhood]] = {
    Level.ROUTES: KeyExchange,
    Level.DAYS: PatternChange,
    Level.DEPOTS: DepotCombination,
}
