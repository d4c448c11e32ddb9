"""Run our search and PyVRP side by side on VRPLIB instances, one thread each.

Needs the extra `benchmarks`, and two free cores.
"""

import argparse
import csv
import statistics
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pyvrp
from pyvrp.stop import MaxRuntime

from plrp_core import read, solve
from plrp_core.solve import warm_up


def pyvrp_cost(instance: Path, seconds: float, seed: int) -> float:
    data = pyvrp.read(instance, round_func="round")
    return float(pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).cost())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with a reference.csv of file and best_cost")
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    with (arguments.folder / "reference.csv").open(newline="", encoding="utf-8") as file:
        best = {row["file"]: float(row["best_cost"]) for row in csv.DictReader(file)}
    warm_up()
    ours, theirs = [], []
    with ProcessPoolExecutor(1) as beside:
        for name, reference in best.items():
            instance = arguments.folder / name
            rival = beside.submit(pyvrp_cost, instance, arguments.seconds, arguments.seed)
            plan = solve(read(instance), seconds=arguments.seconds, seed=arguments.seed, threads=1)
            ours.append(100 * (plan.cost.total / reference - 1))
            theirs.append(100 * (rival.result() / reference - 1))
            print(f"{name:18} plrp {ours[-1]:5.2f}%  PyVRP {theirs[-1]:5.2f}%", flush=True)
    mean, rival_mean = statistics.mean(ours), statistics.mean(theirs)
    ratio = f", ratio {mean / rival_mean:.2f}" if rival_mean else ""
    print(f"mean gap: plrp {mean:.3f}%, PyVRP {rival_mean:.3f}%{ratio}")


if __name__ == "__main__":
    main()
