"""How many depot sites are worth proposing."""

import math

from plrp_core.io.limits import MOST_DEPOTS
from plrp_core.model.bounds import daily_room, peak_load
from plrp_core.model.places import Depot
from plrp_core.model.scenario import Scenario

FEWEST_SITES = 5
SITES_FOR_EACH_DEPOT = 2


def sites_worth_proposing(scenario: Scenario) -> int:
    """Enough ordinary sites to take in all the waste, and to leave the search a choice."""
    ordinary = Depot("any", x=0, y=0)
    needed = max(
        peak_load(scenario, stream).load / (daily_room(scenario, ordinary, stream) or math.inf)
        for stream in (None, *scenario.streams)
    )
    wanted = max(FEWEST_SITES, SITES_FOR_EACH_DEPOT * math.ceil(needed))
    return min(wanted, len(scenario.customers), MOST_DEPOTS)
