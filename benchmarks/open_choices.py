"""How far the choices that the paper leaves open move its VNS from the published distances.

python benchmarks/open_choices.py INSTANCE ... [--seeds N]

Each cell is a mean distance over the published one. Instances are as for methods.py.
"""

import argparse
from collections.abc import Callable
from pathlib import Path
from statistics import mean

import numpy as np
from methods import print_row, reference

from plrp_core import Scenario, read
from plrp_core.baselines.paper.codec import Codec
from plrp_core.baselines.paper.driver import Descent
from plrp_core.baselines.watch import Watch
from plrp_core.effort import Effort

LEAST_GAIN = 1e-7
Strategy = Callable[[Descent], object]


def level_by_level(descent: Descent) -> None:
    """Exhaust each level before the next, and begin again until nothing improves."""
    levels, before = descent.neighbourhoods, None
    while descent.encoding is not before:
        before = descent.encoding
        for level in levels:
            descent.neighbourhoods = [level]
            descent.run()
    descent.neighbourhoods = levels


def first_improvement(descent: Descent) -> None:
    """Take the first better neighbour of each level in turn, in place of the best."""
    codec, before = descent.codec, None
    while descent.encoding is not before:
        before = descent.encoding
        for level in descent.neighbourhoods:
            for moves in level.moves(descent.encoding, lambda: descent.cost):
                scores = np.empty((len(moves), 2))
                level.score(codec.instance, descent.encoding, codec.decoded, moves, scores)
                better = (scores[:, 0] == 0) & (scores[:, 1] < descent.cost - LEAST_GAIN)
                if better.any():
                    descent.encoding = level.moved(descent.encoding, moves[better.argmax()])
                    descent.cost = scores[better.argmax(), 1]
                    break


def one_sweep(descent: Descent) -> None:
    """Exhaust routes, then days, then depots, and never come back to a level."""
    for level in list(descent.neighbourhoods):
        descent.neighbourhoods = [level]
        descent.run()


STRATEGIES: dict[str, Strategy] = {
    "As built": Descent.run,
    "First improvement": first_improvement,
    "Level by level": level_by_level,
    "One sweep": one_sweep,
}


def distance(scenario: Scenario, strategy: Strategy, seed: int) -> float:
    watch = Watch(Effort(seconds=600, seed=seed), "")
    descent = Descent(Codec(scenario), watch)
    strategy(descent)
    return descent.codec.plan(descent.encoding, watch.finish("paper", threads=1)).distance


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+", type=Path)
    parser.add_argument("--seeds", type=int, default=10, help="runs, with seeds 1 to N")
    given = parser.parse_args()
    print_row("Instance", *STRATEGIES)
    print_row(*["---"] * (len(STRATEGIES) + 1))
    for path in given.instances:
        scenario, published = read(path), float(reference(path)["paper_km"])
        means = [
            mean(distance(scenario, strategy, seed) for seed in range(1, given.seeds + 1))
            for strategy in STRATEGIES.values()
        ]
        print_row(path.stem, *(f"{km / published - 1:+.1%}" for km in means))


if __name__ == "__main__":
    main()
