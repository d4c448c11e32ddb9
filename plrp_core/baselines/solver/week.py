"""The decisions that span the week, which both models share: depots, fleets and patterns."""

from collections.abc import Mapping, Sequence

from plrp_core.baselines.solver.program import ProgramBuilder, Terms, total
from plrp_core.baselines.solver.symmetry import Key, distinct_patterns
from plrp_core.model.patterns import Pattern
from plrp_core.model.pickups import Pickup
from plrp_core.model.places import Depot, DepotStatus
from plrp_core.model.plan import Plan
from plrp_core.model.scenario import Scenario
from plrp_core.model.wastes import DEMAND_STREAM, Stream, streams_of

Patterns = Mapping[Key, Sequence[Pattern]]


class Week:
    """Adds the paper's y and bb, and the trucks owned, to a builder.

    At least `fewest` of the `depots` open, and the `narrowed` pickups follow a pattern given there.
    Names hold no user's text: customers are c1, c2, … and depots d1, d2, … in the scenario's order,
    and the streams w1, w2, … in its waste table's.
    """

    def __init__(
        self,
        scenario: Scenario,
        depots: Sequence[Depot],
        fewest: int,
        keep: Plan | None = None,
        narrowed: Patterns | None = None,
    ) -> None:
        self.scenario, self.depots = scenario, depots
        self.builder = ProgramBuilder()
        self.customer_tag = {each.id: f"c{n}" for n, each in enumerate(scenario.customers, 1)}
        self.depot_tag = {each.id: f"d{n}" for n, each in enumerate(scenario.depots, 1)}
        streams = enumerate(streams_of(scenario.wastes), 1)
        self.stream_tag = {DEMAND_STREAM: "w0"} | {stream: f"w{n}" for n, stream in streams}
        self.opened = {depot.id: self._opening(depot) for depot in depots}
        self.builder.at_least("fewest_depots", total(self.opened.values()), fewest)
        self.owned = {
            (depot.id, stream): self._fleet(depot, stream)
            for depot in depots
            for stream in scenario.streams
        }
        self.follows = {
            key: self._patterns(key, patterns)
            for key, patterns in {**distinct_patterns(scenario, keep), **(narrowed or {})}.items()
        }
        self.belongs = {
            key: self._only_depot(key)
            for key, pickup in scenario.pickups.items()
            if scenario.settings.one_depot_per_customer and pickup.visits > 1 and len(depots) > 1
        }
        """By pickup and depot, for the pickups that `one_depot_per_customer` restricts."""

    def due(self, pickup: Pickup, day: int) -> list[int]:
        """The variables whose sum says whether the pickup is visited on the day."""
        follows = self.follows[pickup.customer.id, pickup.stream]
        return [variable for pattern, variable in follows.items() if day in pattern]

    def portions(self, pickup: Pickup, day: int) -> Terms:
        """The same variables, each with the portion that the visit then collects."""
        follows = self.follows[pickup.customer.id, pickup.stream].items()
        return [(variable, pickup.portion(on, day)) for on, variable in follows if day in on]

    def most_trucks(self, depot: Depot, stream: Stream) -> int:
        pickups = sum(each == stream for _, each in self.scenario.pickups)
        return int(min(self.scenario.truck_limit(depot), pickups))

    def _opening(self, depot: Depot) -> int:
        return self.builder.variable(
            f"y_{self.depot_tag[depot.id]}",
            cost=self.scenario.site_cost(depot),
            lower=depot.status is DepotStatus.OPEN,
        )

    def _fleet(self, depot: Depot, stream: Stream) -> int:
        settings, most = self.scenario.settings, self.most_trucks(depot, stream)
        tag = f"{self.depot_tag[depot.id]}_{self.stream_tag[stream]}"
        owned = self.builder.variable(
            f"owned_{tag}", cost=settings.paid_weeks * settings.truck_cost, upper=most
        )
        self.builder.at_most(f"fleet_{tag}", [(owned, 1), (self.opened[depot.id], -most)], 0)
        return owned

    def _pickup_tag(self, key: Key) -> str:
        return f"{self.customer_tag[key[0]]}_{self.stream_tag[key[1]]}"

    def _only_depot(self, key: Key) -> dict[str, int]:
        tag = self._pickup_tag(key)
        belongs = {
            depot.id: self.builder.variable(f"belongs_{tag}_{self.depot_tag[depot.id]}")
            for depot in self.depots
        }
        self.builder.equal(f"only_depot_{tag}", total(belongs.values()), 1)
        return belongs

    def _patterns(self, key: Key, patterns: Sequence[Pattern]) -> dict[Pattern, int]:
        tag = self._pickup_tag(key)
        follows = {
            pattern: self.builder.variable(f"bb_{tag}_t{'_'.join(map(str, pattern))}")
            for pattern in patterns
        }
        self.builder.equal(f"one_pattern_{tag}", total(follows.values()), 1)
        return follows
