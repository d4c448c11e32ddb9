"""The input file and its options, for every command that reads a scenario."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from plrp_core.cli.road_options import add_road_arguments, on_roads
from plrp_core.io.reader import read
from plrp_core.model.scenario import Scenario
from plrp_core.model.settings import PRESETS


def add_input_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("input", metavar="INPUT", help="a customer table, benchmark or plan file")
    add = parser.add_argument_group("input options").add_argument
    add("--depots", metavar="FILE", help="the table of candidate depots")
    add("--preset", choices=PRESETS, help="the settings to start from (default: paper)")
    add("--set", metavar="NAME=VALUE", type=pair, nargs="+", action="extend", default=[])
    add_road_arguments(parser)


def read_input(arguments: Namespace) -> Scenario:
    scenario = read(
        arguments.input,
        depots=arguments.depots,
        preset=arguments.preset,
        settings=dict(arguments.set),
    )
    return on_roads(scenario, arguments)


def pair(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign or not name.strip():
        raise ArgumentTypeError(f"expected a name, an equals sign and a value, not {text!r}")
    return name.strip(), value.strip()


def comma_list(text: str) -> list[str]:
    return [word.strip() for word in text.split(",") if word.strip()]
