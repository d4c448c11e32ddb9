"""Solving the model on HiGHS."""

from plrp_core.baselines.milp.model import Model, count_arcs
from plrp_core.baselines.solver.highs import Highs
from plrp_core.baselines.solver.proof import Proof
from plrp_core.effort import Effort
from plrp_core.errors import InputError
from plrp_core.language import english
from plrp_core.model.plan import Plan
from plrp_core.model.scenario import Scenario

MOST_ARCS = 150_000


def find_plan(scenario: Scenario, effort: Effort) -> Plan:
    """The best plan that HiGHS finds within the effort, with its bound."""
    if (arcs := count_arcs(scenario)) > MOST_ARCS:
        raise InputError(
            "The milp method takes at most {most_arcs:,} arc variables, which is about 35 "
            "customers over a week; this scenario needs {arcs:,}. Use the fast search (vns).",
            most_arcs=MOST_ARCS,
            arcs=arcs,
        )
    proof = Proof("milp", scenario, effort, english("Writing down the model"))
    with Highs(proof.watch) as highs:
        if not proof.watch.may_go_on():
            return proof.conclude(0.0)
        model = Model(scenario, proof.best)
        proof.watch.stage = english("Branching and bounding")
        outcome = highs.solve(
            model.program,
            lambda values: proof.offer(model.trips(values)),
            start=None if proof.best is None else model.values(proof.best),
        )
    return proof.conclude(outcome.bound)
