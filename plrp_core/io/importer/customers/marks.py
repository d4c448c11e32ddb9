"""The column in which a customer table of our own says which of its figures are assumed."""

from plrp_core.errors import InputError
from plrp_core.io.vocabulary.wastes import Wastes
from plrp_core.io.words import fold
from plrp_core.model.places import WHICH_WASTES


def parse_marks(cell: str, wastes: Wastes) -> tuple[str, ...]:
    """As in `Customer.assumed`."""
    known, left, marks = (WHICH_WASTES, *wastes), f" {fold(cell)} ", []
    for mark in sorted(known, key=len, reverse=True):  # A waste's name may have several words.
        if f" {fold(mark)} " in left:
            left = left.replace(f" {fold(mark)} ", " ")
            marks.append(mark)
    if left.strip() or not marks:
        raise InputError("is not a list of any of {known}", known=", ".join(known))
    return tuple(marks)
