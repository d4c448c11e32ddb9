"""`plrp dashboard`."""

from argparse import ArgumentParser, Namespace

from dashboard import launch
from plrp_core.cli.road_options import SOURCE, prepare_roads


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("plan", metavar="PLAN.json", nargs="?", help="a plan to open")
    add("--port", metavar="N", type=int, help="(default: the first free one from 8501)")
    add("--host", metavar="ADDRESS", default="localhost", help="(default: this machine alone)")
    add("--roads", metavar=SOURCE, help="an OpenStreetMap extract or an OSRM server to plan on")


def run(arguments: Namespace) -> None:
    roads = prepare_roads(arguments.roads)
    launch.launch(port=arguments.port, host=arguments.host, plan=arguments.plan, roads=roads)
