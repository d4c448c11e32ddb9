"""The trucks that depots own: as many of each kind as work on their busiest day."""

from plrp_core.search.kernels.jit import inlined, kernel
from plrp_core.search.kernels.limits import charge, surcharge
from plrp_core.search.kernels.state import STOCK, State, pool_of


@inlined
def _owned(state: State, pool: int, day: int, more: int) -> tuple[int, float]:
    """The pool's trucks if it sent out `more` on a day, and how many of them are forgiven.

    A truck is saved only when every busiest day gives one up. Forgiving a part, which grows with
    each day that already has, gives the search a slope to follow across that plateau. Trucks taken
    as already `paid` for cost the search nothing more.
    """
    horizon, owned, busiest = state.problem.horizon, 0, 0
    for other in range(horizon):
        out = state.out[pool, other] + (more if other == day else 0)
        if out > owned:
            owned, busiest = out, 0
        busiest += out == owned
    if owned <= state.paid[pool]:
        return owned, float(owned - state.paid[pool])
    return owned, state.tuning.levelling * (1 - busiest / horizon)


@kernel
def purchase(state: State, yard: int, kind: int, more: int) -> tuple[int, float]:
    """The change in both of those if the yard sent out `more` trucks of a kind."""
    pool, day = pool_of(state, yard, kind), state.yards[yard].day
    old, new = _owned(state, pool, day, 0), _owned(state, pool, day, more)
    return new[0] - old[0], new[1] - old[1]


@inlined
def sending_price(state: State, yard: int, kind: int) -> float:
    """The change in value if the yard sent out one more."""
    price: float = state.problem.kinds[kind].price
    if not price and not state.problem.extras:
        return 0.0
    bought, forgiven = purchase(state, yard, kind, 1)
    price *= bought - forgiven
    if state.problem.extras:
        price += surcharge(state, kind, STOCK, -state.stock[kind], bought - state.stock[kind])
    return price


@kernel
def send_out(state: State, yard: int, kind: int, more: int) -> None:
    price = state.problem.kinds[kind].price
    if price or state.problem.extras:
        bought, forgiven = purchase(state, yard, kind, more)
        state.cost += price * bought
        state.penalty -= price * forgiven
        if state.problem.extras:
            charge(state, kind, STOCK, -state.stock[kind], bought - state.stock[kind])
            state.stock[kind] -= bought
    state.out[pool_of(state, yard, kind), state.yards[yard].day] += more
    state.yards[yard].trucks += more


@kernel
def kind_to_hand(state: State, yard: int, wanted: int) -> int:
    """The kind wanted if the yard can send one out, or else the largest that it can."""
    base, best, largest = state.yards[yard], int(state.yards[yard].kind), 0.0
    for kind in range(len(state.stock) if state.problem.mixed else 0):
        if base.kinds >> kind & 1 and purchase(state, yard, kind, 1)[0] <= max(
            state.stock[kind], 0
        ):
            if kind == wanted:
                return kind
            if state.problem.kinds[kind].litres > largest:
                best, largest = kind, state.problem.kinds[kind].litres
    return wanted if not largest and base.kinds >> wanted & 1 else best
