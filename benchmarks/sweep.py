"""Time a sweep of the trade-off sample, measure how well runners-up are screened, or check a
comparison of any input against its options planned alone.

python benchmarks/sweep.py [--screening]
python benchmarks/sweep.py --alone INPUT [input options] [--option NAME=ID,ID ...] [--runs N]
"""

import argparse
import sys
import time
from functools import cache
from statistics import median

from scipy.stats import spearmanr

from plrp_core import Plan, Scenario, compare, solve
from plrp_core.cli.options.inputs import add_input_arguments, comma_list, read_input
from plrp_core.cli.options.tables import pair
from plrp_core.effort import available_cores
from plrp_core.model.scenario import with_only
from plrp_core.model.settings import WEEKS_A_YEAR
from plrp_core.samples import load_sample
from plrp_core.solve import warm_up
from plrp_core.studies.compare.options import DEFAULT_SEEDS, Budget
from plrp_core.studies.compare.payback import Scales
from plrp_core.studies.compare.runners_up import runners_up, swap
from plrp_core.studies.compare.study import extend
from plrp_core.views.text.comparison_summary import depot_names, finding, noise_note

SCREENED_DEPOTS = ("D11", "D17")
"""The first is the one that is replaced."""
SCREENING_ITERATIONS = 50_000
ALONE_SECONDS = 20
MOST_GAP = 0.01


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--screening", action="store_true")
    parser.add_argument("--alone", nargs=argparse.REMAINDER)
    given = parser.parse_args()
    warm_up()
    if given.alone is not None:
        sys.exit(not check_against_alone(given.alone))
    measure = measure_screening if given.screening else time_sweep
    measure(load_sample("region"))


def check_against_alone(arguments: list[str]) -> bool:
    """Compare at the default effort several times, and plan each option's sites alone.

    It passes if no option is more than 1% dearer than alone, and one is the cheapest, or tied with
    the cheapest, in every run.
    """
    parser = argparse.ArgumentParser(prog="sweep.py --alone")
    parser.add_argument("--option", type=pair, nargs="+", default=[], help="default: a sweep")
    parser.add_argument("--runs", type=int, default=5, help="each with seeds of its own")
    add_input_arguments(parser)
    given = parser.parse_args(arguments)
    scenario, options = read_input(given), {name: comma_list(ids) for name, ids in given.option}

    @cache
    def alone(sites: tuple[str, ...]) -> Plan:
        return solve(with_only(scenario, sites), seconds=ALONE_SECONDS)

    gaps, leaders = [], []
    for run in range(given.runs):
        start = time.perf_counter()
        comparison = compare(scenario, options, seed=1 + run * DEFAULT_SEEDS)
        best = Scales(comparison).leaders
        print(f"Run {run + 1}, {time.perf_counter() - start:.0f} s: {' ties with '.join(best)}")
        leaders.append({comparison[name].depot_count or name for name in best})
        for name, plan in comparison.solved.items():
            other = alone(plan.open_depots)
            gaps.append(plan.cost.total / other.cost.total - 1)
            print(
                f"  {name:18} {plan.cost.total:12,.0f} {gaps[-1]:+7.2%} on alone  trucks "
                f"{plan.trucks_owned.total()} (alone {other.trucks_owned.total()})  "
                f"{plan.run.seconds:3.0f} s  {','.join(plan.open_depots)}"
                f"{'  unsettled' * comparison[name].unsettled}",
                flush=True,
            )
    agreed = bool(set.intersection(*leaders))
    print(f"Worst gap {max(gaps):+.2%}; {'the same' if agreed else 'NO common'} winner or tie")
    return agreed and max(gaps) <= MOST_GAP


def time_sweep(scenario: Scenario) -> None:
    start = time.perf_counter()
    comparison = compare(scenario, sweep=True)
    print(f"Swept in {time.perf_counter() - start:.1f} s on {available_cores()} cores")
    short, long = Scales(comparison, WEEKS_A_YEAR), Scales(comparison)
    for name, plan in comparison.solved.items():
        totals = f"{short.totals[name]:12,.0f} {long.totals[name]:12,.0f}"
        print(f"{name:10} {totals}  {depot_names(plan, most=8)}")
    print(finding(short), finding(long), noise_note(long), sep="\n")


def measure_screening(scenario: Scenario) -> None:
    """Screen every swap for one depot, and then solve them all."""
    leaving, weeks = SCREENED_DEPOTS[0], scenario.settings.paid_weeks
    comparison = compare(scenario, {"base": SCREENED_DEPOTS}, iterations=SCREENING_ITERATIONS)
    screened = runners_up(comparison, "base", leaving)
    swaps = [swap(r.site.id, comparison.solved["base"], leaving, r.site.id) for r in screened]
    comparison = extend(comparison, swaps, Budget(iterations=SCREENING_ITERATIONS))
    guessed = [runner.extra(weeks) for runner in screened]
    solved = [runner.extra(weeks) for runner in runners_up(comparison, "base", leaving)]
    for runner, guess, true in zip(screened, guessed, solved, strict=True):
        print(f"{runner.site.id:5} screened {guess:12,.0f}  solved {true:12,.0f}")
    error = median(abs(guess - true) for guess, true in zip(guessed, solved, strict=True))
    print(f"Rank correlation {spearmanr(guessed, solved).statistic:.2f} over {len(solved)} sites")
    print(f"Median error USD {error:,.0f}, on a median extra cost of USD {median(solved):,.0f}")


if __name__ == "__main__":
    main()
