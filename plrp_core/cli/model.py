"""`plrp model`."""

from argparse import ArgumentParser, Namespace

from plrp_core.baselines.milp.export import write_model
from plrp_core.cli.inputs import add_input_arguments, read_input
from plrp_core.cli.terminal import say


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--out", metavar="FILE", required=True, help="ends in .lp or .mps")
    add_input_arguments(parser)


def run(arguments: Namespace) -> None:
    variables, constraints = write_model(read_input(arguments), arguments.out)
    say(f"Wrote {arguments.out}: {variables:,} variables and {constraints:,} constraints.")
