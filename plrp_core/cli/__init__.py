"""The `plrp` command. A command is a module with `add_arguments(parser)` and `run(arguments)`."""

import argparse
import atexit
import gc
import sys
from collections.abc import Sequence

from plrp_core.cli import check, compare, dashboard, export, generate, model, solve
from plrp_core.cli.terminal import warn
from plrp_core.errors import InputError, NoPlanError, PlrpError

COMMANDS = {
    "dashboard": dashboard,
    "solve": solve,
    "compare": compare,
    "check": check,
    "generate": generate,
    "model": model,
    "export": export,
}
DONE, FAULT, BAD_INPUT, NO_PLAN, INTERRUPTED = 0, 1, 2, 3, 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and give its exit code."""
    arguments = _parser().parse_args(argv)
    _collect_garbage_less()
    try:
        COMMANDS[arguments.command].run(arguments)
    except PlrpError as error:
        warn(f"plrp: {error}")
        if isinstance(error, InputError):
            return BAD_INPUT
        return NO_PLAN if isinstance(error, NoPlanError) else FAULT
    except KeyboardInterrupt:
        warn("plrp: interrupted.")
        return INTERRUPTED
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        warn(f"plrp: the program failed with {error!r}. Set PYTHONDEVMODE=1 to see where.")
        return FAULT
    return DONE


def _collect_garbage_less() -> None:
    """Numba's many objects live to the end, and scanning them would slow both start and exit."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="plrp",
        description="Plan a city's waste collection: depots, collection days and truck routes.",
        epilog="Exit codes: 0 done, 2 bad input, 3 no feasible plan.",
        allow_abbrev=False,
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        about = module.__doc__
        module.add_arguments(
            commands.add_parser(name, help=about, description=about, allow_abbrev=False)
        )
    return parser
