"""Draw cost and time by level, as Figures 3 and 4 of the paper do.

python benchmarks/ablation.py INSTANCE ... --out FILE.html [--methods paper vns] [--seeds N]
                              [--levels routes days,depots ...] [--iterations N]

The paper method runs to a local optimum, or for 600 s. The vns method has no end of its own, so
it runs for a number of iterations. Each run has one thread. The means are printed as CSV too.
"""

import argparse
import sys
from itertools import product
from pathlib import Path

import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from plrp_core import Scenario, read, solve
from plrp_core.effort import Level

PAPER_SECONDS = 600
LEVEL_SETS = (*Level, ",".join(Level))
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#222222", "#CC79A7", "#56B4E9", "#D55E00")
SYMBOLS = ("square", "diamond", "triangle-up", "circle", "cross", "x", "star")
PANELS = {"cost": "Total cost (USD)", "km": "Distance (km a week)", "seconds": "Time (s)"}
TITLES = {"paper": "The paper's VNS", "vns": "Our VNS"}


def measure(
    scenario: Scenario, method: str, levels: str, seed: int, iterations: int
) -> dict[str, object]:
    plan = solve(
        scenario,
        method=method,
        seconds=PAPER_SECONDS if method == "paper" else None,
        iterations=None if method == "paper" else iterations,
        seed=seed,
        threads=1,
        levels=levels.split(","),
    )
    return {
        "method": method,
        "levels": levels,
        "nodes": len(scenario.customers) + len(scenario.depots),
        "instance": scenario.name,
        "cost": plan.cost.total,
        "km": plan.distance,
        "depots": len(plan.open_depots),
        "seconds": plan.run.seconds,
    }


def draw(means: pd.DataFrame) -> go.Figure:
    """A column for each method and a row for each measure, with a line for each set of levels."""
    methods, level_sets = list(means["method"].unique()), list(means["levels"].unique())
    figure = make_subplots(
        rows=len(PANELS),
        cols=len(methods),
        shared_xaxes=True,
        shared_yaxes=True,
        vertical_spacing=0.05,
        horizontal_spacing=0.04,
        column_titles=[TITLES[method] for method in methods],
    )
    for (row, panel), (column, method), (index, levels) in product(
        enumerate(PANELS, 1), enumerate(methods, 1), enumerate(level_sets)
    ):
        line = means[(means["method"] == method) & (means["levels"] == levels)].sort_values("nodes")
        trace = go.Scatter(
            x=line["nodes"],
            y=line[panel],
            text=line["instance"],
            name=levels.replace(",", " + "),
            legendgroup=levels,
            showlegend=row == column == 1,
            mode="lines+markers",
            line={"color": COLOURS[index % len(COLOURS)], "width": 1.5},
            marker={"symbol": f"{SYMBOLS[index % len(SYMBOLS)]}-open", "size": 10},
        )
        figure.add_trace(trace, row=row, col=column)
        figure.update_yaxes(title=PANELS[panel], row=row, col=1)
    figure.update_yaxes(rangemode="tozero")
    figure.update_yaxes(type="log", dtick=1, row=len(PANELS))
    figure.update_xaxes(title="Customers and depots", row=len(PANELS))
    return figure.update_layout(template="plotly_white", height=900, legend_title="Levels on")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+", type=Path)
    parser.add_argument("--out", type=Path, required=True, help="the page to write")
    parser.add_argument("--methods", nargs="+", choices=TITLES, default=list(TITLES))
    parser.add_argument("--levels", nargs="+", default=LEVEL_SETS, help="comma-separated sets")
    parser.add_argument("--seeds", type=int, default=10, help="runs, with seeds 1 to N")
    parser.add_argument("--iterations", type=int, default=20_000, help="of the vns method")
    given = parser.parse_args()
    runs = pd.DataFrame(
        measure(scenario, method, str(levels), seed, given.iterations)
        for scenario in map(read, given.instances)
        for method, levels in product(given.methods, given.levels)
        for seed in range(1, given.seeds + 1)
    )
    means = runs.groupby(["method", "levels", "nodes", "instance"], sort=False).mean().reset_index()
    means.to_csv(sys.stdout, index=False, float_format="%.3f")
    draw(means).write_html(given.out)


if __name__ == "__main__":
    main()
