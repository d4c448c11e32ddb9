"""Finding the tolls at which no depot is overrun, finely enough to draw territories by."""

from plrp_core.search.kernels.assignment import assign
from plrp_core.search.kernels.jit import Array

ROUNDS = 120
MANY_DEPOTS = 12
"""Among more, a toll must pass its news on too far for each to be moved on its own."""
OPENING_ROUNDS = 20


def share_out(points: Array, options: Array, resources: Array) -> None:
    """As `assign` does. The tolls of many depots are moved together, by L-BFGS."""
    if len(resources) <= MANY_DEPOTS:
        assign(points, options, resources, ROUNDS)
        return
    from scipy.optimize import Bounds, minimize  # It is slow to load.

    units = resources["step"].copy()
    assign(points, options, resources, OPENING_ROUNDS)

    def loss(tolls: Array) -> tuple[float, Array]:
        resources["toll"] = tolls.reshape(units.shape) * units
        bound = assign(points, options, resources, 1)
        return -bound, ((resources["room"] - resources["used"]) * units).ravel()

    start, stops = (resources["toll"] / units).ravel(), {"maxfun": ROUNDS, "ftol": 0, "gtol": 0}
    loss(minimize(loss, start, jac=True, method="L-BFGS-B", bounds=Bounds(0), options=stops).x)
