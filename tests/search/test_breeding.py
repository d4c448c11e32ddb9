from plrp_core.effort import Level
from plrp_core.search.annealing.annealer import Annealer
from plrp_core.search.breeding.alignment import aligned
from plrp_core.search.breeding.individual import Individual
from plrp_core.search.first_plan.construction import construct
from plrp_core.search.problem.encoding import Encoding
from plrp_core.search.siting.workload import Workload
from tests.model.small import papers_city


def test_a_plan_that_is_another_two_days_later_is_turned_back():
    encoding = Encoding(papers_city(30))
    solution = construct(Workload(encoding), (0,), None, seed=1)
    one = Annealer.of(encoding, solution, set(Level), seed=1)
    tours = one.best()
    tours.routes["day"] = (tours.routes["day"] + 2) % 7
    later = Annealer.of(encoding, solution._replace(tours=tours), set(Level), seed=1)
    assert Individual(one).distance(Individual(later)) > 0.5
    first, second = aligned([one, later])
    assert first.distance(second) == 0
