"""Finding the multipliers at which no depot is overrun, finely enough to draw territories by."""

from plrp_core.search.kernels.assignment import assign
from plrp_core.search.kernels.jit import Array

ROUNDS = 120
MANY_DEPOTS = 12
"""Among more, moving each multiplier on its own takes too many rounds to settle."""
OPENING_ROUNDS = 20


def share_out(points: Array, assignments: Array, resources: Array) -> None:
    """As `assign` does. The multipliers of many depots are moved together, by L-BFGS."""
    if len(resources) <= MANY_DEPOTS:
        assign(points, assignments, resources, ROUNDS)
        return
    from scipy.optimize import Bounds, minimize  # It is slow to load.

    units = resources["step"].copy()
    assign(points, assignments, resources, OPENING_ROUNDS)

    def loss(multipliers: Array) -> tuple[float, Array]:
        resources["multiplier"] = multipliers.reshape(units.shape) * units
        bound = assign(points, assignments, resources, 1)
        return -bound, ((resources["room"] - resources["used"]) * units).ravel()

    start = (resources["multiplier"] / units).ravel()
    stops = {"maxfun": ROUNDS, "ftol": 0, "gtol": 0}
    loss(minimize(loss, start, jac=True, method="L-BFGS-B", bounds=Bounds(0), options=stops).x)
