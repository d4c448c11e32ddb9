"""`plrp generate`."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from plrp_core.cli.terminal import say
from plrp_core.generate import DEFAULT_RADIUS_KM, LAYOUTS, SANTIAGO, generate
from plrp_core.io.writers import write_tables
from plrp_core.language.phrases import counted


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--customers", metavar="N", type=int, required=True)
    add("--out", metavar="DIR", required=True, help="the folder for the two tables")
    add("--seed", metavar="N", type=int, default=1, help="(default: 1)")
    add("--layout", choices=LAYOUTS, default=LAYOUTS[0], help="(default: %(default)s)")
    add(
        "--centre",
        metavar="LAT,LON",
        type=_position,
        default=SANTIAGO,
        help="write --centre=-34.6,-58.4 south of the equator (default: Santiago de Chile)",
    )
    add(
        "--radius",
        metavar="KM",
        type=float,
        default=DEFAULT_RADIUS_KM,
        help="(default: %(default)g)",
    )


def run(arguments: Namespace) -> None:
    scenario = generate(
        arguments.customers,
        seed=arguments.seed,
        layout=arguments.layout,
        centre=arguments.centre,
        radius_km=arguments.radius,
    )
    customers, depots = write_tables(scenario, arguments.out)
    say(f"Wrote {counted(len(scenario.customers), 'synthetic customer')} to {customers}.")
    say(f"Wrote {counted(len(scenario.depots), 'candidate depot')} to {depots}.")


def _position(text: str) -> tuple[float, float]:
    try:
        lat, lon = map(float, text.split(","))
    except ValueError:
        raise ArgumentTypeError(f"expected two numbers such as 48.85,2.35, not {text!r}") from None
    return lat, lon
