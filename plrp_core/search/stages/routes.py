"""The stages that improve routes and days."""

from plrp_core.language import english
from plrp_core.search import tuning
from plrp_core.search.annealing.annealer import Annealer
from plrp_core.search.annealing.rounds import Rounds, starting_heat
from plrp_core.search.breeding import population
from plrp_core.search.problem.blocks import Blocks
from plrp_core.search.stages.context import Attempt

IMPROVING = english("Improving routes and days")


def sketch(attempt: Attempt) -> None:
    """Anneal a city's blocks part of the way, and hand their pickups to the later stages."""
    search, budget = attempt.search, attempt.budget
    if not isinstance(blocks := search.city, Blocks):
        return
    budget.stage, share = IMPROVING, tuning.BLOCKS_SHARE * attempt.left
    hot = starting_heat(blocks, budget.steps_in(share))
    rounds = Rounds(attempt.leaders[0], budget, search.random, share, hot, tuning.BLOCKS_COOL)
    while rounds.before(1):
        rounds.go_on(rounds.anneal())
        if rounds.done % 10 == 0:
            budget.offer([rounds.repaired(rounds.solution.tours)])
    solution = rounds.solution._replace(tours=blocks.in_full(rounds.solution.tours))
    if not attempt.left:
        solution = solution._replace(fleet=None)
    whole = Annealer.of(search.encoding, solution, search.levels, 0, lenient=attempt.left > 0)
    budget.offer([whole])
    attempt.leaders, attempt.heat = [whole], tuning.AFTER_BLOCKS


def breed(attempt: Attempt) -> None:
    """A plan so small that annealing alone would stick is bred for the whole attempt."""
    search, encoding = attempt.search, attempt.search.encoding
    least = (
        tuning.ONE_DAY_BREEDING_STEPS if encoding.problem.horizon == 1 else tuning.BREEDING_STEPS
    )
    plenty = attempt.budget.steps_in(attempt.left) >= least * encoding.visits**2
    if plenty and search.starts_afresh and not search.city.coarse:
        attempt.budget.stage = IMPROVING
        population.breed(
            attempt.leaders, search.screening, search.builder, attempt.left, attempt.hot
        )
        attempt.finish()


def anneal(attempt: Attempt) -> None:
    """The hot part of the cooling, in which the plan may stay past its limits."""
    attempt.budget.stage, rounds = IMPROVING, attempt.rounds
    until = tuning.FLEET_FROM if rounds.solution.fleet is not None else tuning.POLISH_FROM
    for repaired in rounds.loosely(until):
        attempt.budget.offer([repaired])


def polish(attempt: Attempt) -> None:
    """The rest of the cooling, in which each round goes on from routes that keep the limits."""
    attempt.budget.stage = IMPROVING
    for repaired in attempt.rounds.strictly():
        attempt.budget.offer([repaired])
