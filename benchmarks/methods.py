"""Run one method on the paper's instances, and set it beside the published figures.

python benchmarks/methods.py METHOD INSTANCE ... [--seeds N] [--seconds S]

An instance is a file of the `waste` or `waste_tiny` set, whose reference.csv lies beside it.
The output is a Markdown table.
"""

import argparse
import csv
from pathlib import Path
from statistics import mean

from plrp_core import Plan, read, solve
from plrp_core.errors import PlrpError
from plrp_core.solve import METHODS

COLUMNS = (
    "Instance",
    "Customers",
    "Mean km",
    "Least km",
    "Most km",
    "Published km",
    "Difference",
    "Best known km",
    "Depots",
    "Mean s",
    "Proven",
    "Gap USD",
)


def reference(path: Path) -> dict[str, str]:
    with (path.parent / "reference.csv").open(newline="") as file:
        return {row["file"]: row for row in csv.DictReader(file)}[path.name]


def cells(plans: list[Plan], known: dict[str, str]) -> list[str]:
    km, published = [plan.distance for plan in plans], float(known["paper_km"])
    gaps = [plan.cost.total - plan.run.bound for plan in plans if plan.run.bound is not None]
    return [
        str(len(plans[0].scenario.customers)),
        *(f"{figure:.3f}" for figure in (mean(km), min(km), max(km))),
        f"{published:g}",
        f"{mean(km) / published - 1:+.1%}",
        known.get("optimal_km") or known["best_km"],
        f"{mean(len(plan.open_depots) for plan in plans):g}",
        f"{mean(plan.run.seconds for plan in plans):.2f}",
        f"{sum(plan.run.status == 'optimal' for plan in plans)} of {len(plans)}",
        f"{mean(gaps):.2f}" if gaps else "",
    ]


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("method", choices=METHODS)
    parser.add_argument("instances", nargs="+", type=Path)
    parser.add_argument("--seeds", type=int, default=1, help="runs, with seeds 1 to N")
    parser.add_argument("--seconds", type=float, default=600, help="the limit of each run")
    given = parser.parse_args()
    print_row(*COLUMNS)
    print_row(*["---"] * len(COLUMNS))
    for path in given.instances:
        try:
            scenario = read(path)
            plans = [
                solve(scenario, method=given.method, seconds=given.seconds, seed=seed, threads=1)
                for seed in range(1, given.seeds + 1)
            ]
        except PlrpError as error:
            print_row(path.stem, str(error))
        else:
            print_row(path.stem, *cells(plans, reference(path)))


if __name__ == "__main__":
    main()
