"""A fleet that the race could not fit gets another chance."""

from dataclasses import replace

import numpy as np
import pytest

from plrp_core import generate
from plrp_core.effort import Effort, Level
from plrp_core.model.settings import PRESETS
from plrp_core.search import fleets
from plrp_core.search.crew import Crew
from plrp_core.search.encoding import Encoding
from plrp_core.search.epochs import Search
from plrp_core.search.trial import Start, Trial

DEPOTS = (0,)
AMPLE, TIGHT, HOPELESS = [2, 3], [1, 2], [1, 1]


@pytest.fixture(scope="module")
def town():
    return Encoding(generate(150, radius_km=9, settings=replace(PRESETS["city"], truck_cost=5000)))


def greedy(town, fleet):
    return Trial.built(town, Start(DEPOTS, fleet=np.array([fleet])), set(Level), seed=1)


def trucks_after(town, finalists):
    with Crew(Effort(iterations=60_000, threads=2)) as crew:
        Search(town, crew)._streams_apart(finalists, 1.0)
    return fleets.needed(Trial.built(town, Start(DEPOTS, crew.best.tours), (), seed=1)).sum()


def test_only_a_smaller_fleet_that_nearly_fits_is_a_rival(town):
    winner = greedy(town, AMPLE)
    assert fleets.dares(greedy(town, TIGHT), winner)
    assert not fleets.dares(greedy(town, HOPELESS), winner)
    assert not fleets.dares(winner, winner)


def test_a_rival_that_becomes_feasible_saves_its_truck(town):
    rival = greedy(town, TIGHT)
    assert not rival.feasible
    assert trucks_after(town, [greedy(town, AMPLE), rival]) == 3
    assert trucks_after(town, [greedy(town, AMPLE)]) == 4
