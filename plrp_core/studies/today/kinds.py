"""Choosing the kind of truck for rounds whose table names none."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial

from plrp_core.model.costs import Days, Trip
from plrp_core.model.load import SLACK
from plrp_core.model.trucks import Kind
from plrp_core.studies.today.rounds import Round
from plrp_core.studies.today.tours import fill_of
from plrp_core.studies.today.work import Workshop

Sample = Callable[[Round], tuple[Trip, Days]]
"""Gives a typical day of a round."""


def cheapest_kinds(workshop: Workshop, sample: Sample) -> dict[Round, str]:
    """Among those that can drive it, however few of them exist. A named truck has one kind."""
    kinds, trucks = workshop.scenario.kinds, defaultdict(list)
    several = len(workshop.scenario.kind_names) > 1
    for each in (each for each in workshop.rounds if each.kind is None and several):
        trucks[(each.depot, each.stream, each.truck) if each.truck else each].append(each)
    chosen: dict[Round, str] = {}
    for rounds in trucks.values():
        best = min(kinds, key=partial(_rank, workshop, list(map(sample, rounds))))
        chosen |= dict.fromkeys(rounds, best.name)
    return chosen


def _rank(
    workshop: Workshop, days: Sequence[tuple[Trip, Days]], kind: Kind
) -> tuple[int, int, float]:
    """The stops that it cannot serve, its overfull trips, and its cost with a share of itself."""
    scenario, settings = workshop.scenario, workshop.scenario.settings
    barred, overfull, cost = 0, 0, 0.0
    for trip, collected_on in days:
        work = workshop.work(trip._replace(kind=kind.name), collected_on)
        pickups = (scenario.pickups[stop, trip.stream] for stop in trip.stops)
        barred += sum(kind not in scenario.kinds_for(pickup) for pickup in pickups)
        overfull += sum(fill_of(scenario, own, collected_on) > 1 + SLACK for own in work.trips)
        used = max(work.minutes / scenario.work_minutes, len(work.trips) / settings.most_trips)
        weeks = settings.paid_weeks * used / len(settings.working_days)
        cost += work.cost + weeks * kind.truck_cost
    return barred, overfull, cost
