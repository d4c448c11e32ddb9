"""Open the dashboard in a browser."""

from argparse import ArgumentParser, Namespace


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("plan", metavar="PLAN.json", nargs="?", help="a plan to open")
    add("--port", metavar="N", type=int, help="(default: the first free one from 8501)")
    add("--host", metavar="ADDRESS", default="localhost", help="(default: this machine alone)")


def run(arguments: Namespace) -> None:
    from dashboard.launch import launch  # Streamlit is slow to import.

    launch(port=arguments.port, host=arguments.host, plan=arguments.plan, roads=None)
