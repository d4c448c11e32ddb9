"""What a depot's status is called."""

from plrp_core.errors import InputError
from plrp_core.io.words import fold, glossary
from plrp_core.model.places import DepotStatus

_NAMES = glossary(
    {
        DepotStatus.CANDIDATE: "candidate, candidato, candidata, candidat, kandidat",
        DepotStatus.OPEN: "open, abierto, abierta, aberto, aberta, ouvert, offen",
        DepotStatus.CLOSED: "closed, cerrado, cerrada, fechado, fechada, ferme, geschlossen",
    }
)


def parse_status(text: str) -> DepotStatus:
    if fold(text) not in _NAMES:
        raise InputError("is not candidate, open or closed")
    return _NAMES[fold(text)]
