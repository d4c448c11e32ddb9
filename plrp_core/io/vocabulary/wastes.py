"""What wastes are called, and lists of them such as "Papel / Cartón / Vidrio"."""

import re
from collections.abc import Iterator, Mapping
from difflib import get_close_matches

from plrp_core.io.words import fold, glossary, word_set
from plrp_core.model.waste import Waste

Wastes = tuple[Waste, ...]

_MATERIALS: dict[str, Wastes] = glossary(
    {
        (Waste.ORGANIC,): "organic, food, food scraps, compost, compostable, biowaste, "
        "green waste, organico, organica, biorresiduo, organique, biodechet, biomull, biomuell, "
        "bioabfall, biotonne, organisch",
        (Waste.PLASTIC,): "plastic, pet, hdpe, ldpe, pead, pebd, pvc, polystyrene, plastico, "
        "poliestireno, polietileno, polipropileno, plastique, plastik, kunststoff, kunststoffe",
        (Waste.PAPER,): "paper, cardboard, paperboard, carton, tetra, tetrapak, tetra pak, "
        "tetrapack, tetrabrik, tetra brik, papel, papeles, cartones, papelao, papier, pappe, "
        "karton, altpapier, ppk",
        (Waste.GLASS,): "glass, vidrio, cristal, vidro, verre, glas, altglas, weissglas, "
        "braunglas, grunglas, buntglas",
        (Waste.METAL,): "metal, cans, aluminium, aluminum, weee, e waste, ewaste, electronics, "
        "metales, lata, aluminio, hojalata, chatarra, raee, metais, reee, metaux, canette, "
        "ferraille, deee, metall, metalle, dosen, schrott, altmetall, elektroschrott",
    }
)
"""Words that mean a waste wherever they stand, a header included. A plural s is understood."""

_NAMES: dict[str, Wastes] = _MATERIALS | glossary(
    {
        (Waste.ORGANIC,): "bio, garden, comida, alimento, poda, alimentaire",
        (Waste.PLASTIC,): "styrofoam, telgopor, plumavit, unicel, icopor, isopor",
        (Waste.PAPER,): "card, newspaper, magazine, brik, periodico, diarios, revista, cartao, "
        "journaux",
        (Waste.METAL,): "can, tin, steel, scrap, electronic, electrical, appliance, phone, "
        "computer, power bank, metalico, electronico, electrico, electrodomestico, informatica, "
        "comunicacion, telecomunicaciones, celulares, eletronico, elektrogerate",
        (): "oil, battery, batteries, textile, clothes, clothing, shoes, wood, rubble, tyre, "
        "tire, medicine, paint, bulb, bulky, hazardous, aceite, pila, bateria, ropa, textil, "
        "madera, escombro, neumatico, medicamento, pintura, ampolleta, bombilla, lampara, "
        "voluminoso, oleo, pilha, roupa, madeira, huile, pile, vetement, bois, encombrant, "
        "altol, batterien, altkleider, textilien, holz, sperrmull",
    }
)
"""With those that do so only in a list of wastes, as "phone". The empty group is none of ours."""

_PACKAGING: dict[str, Wastes] = glossary(
    {
        (Waste.PLASTIC, Waste.METAL): "envase, envases ligeros, light packaging, embalagens, "
        "emballage, leichtverpackungen, lvp, gelber sack, gelbe tonne"
    }
)
"""The yellow bin's names, which count only alone: "envases de vidrio" is glass."""

_NEGATIONS = word_set(
    "no, non, not, except, without, sin, excepto, nao, sem, sans, sauf, hors, nicht, kein, ohne"
)
_PADDING = word_set(
    "waste, and, of, only, mixed, container, bin, has, accepts, volume, residuo, residuos, y, de, "
    "contenedor, acepta, recibe, volumen, vol, materia, fraccion, cantidad, e, dechets, et, und, "
    "recycling, reciclaje, bottles, botellas, packaging, envases, tags, amount, menge, collecte"
)
_ITEM = re.compile(r"(?:\([^()]*\)|[^/,;|+&\n])+")
_CONJUNCTION = re.compile(r"\s(?:and|y|e(?! waste)|et|und|-)\s(?![^()]*\))", re.IGNORECASE)
_ASIDE = re.compile(r"\([^()]*\)")
LONGEST_LIST = 2000
"""Characters. A longer cell is prose, and is not searched for wastes."""

YES_OR_NO = glossary(
    {
        True: "yes, y, true, x, si, s, verdadero, sim, verdadeiro, oui, vrai, ja, j, wahr",
        False: "no, n, false, falso, nao, non, faux, nein, falsch",
    }
) | {"✓": True, "✔": True}


def split_items(cell: str) -> list[str]:
    if len(cell) > LONGEST_LIST:
        return [cell]
    parts = (part for item in _ITEM.findall(cell) for part in _CONJUNCTION.split(item))
    return [part.strip(" \t[]{}'\".") for part in parts if fold(part)]


def wastes_in(item: str) -> Wastes | None:
    """The wastes that one item of a list names: none for cooking oil, and `None` if unknown."""
    if len(item) > LONGEST_LIST:
        return None
    for text in (_ASIDE.sub(" ", item), item):
        words = fold(text).split()
        if _NEGATIONS.intersection(words):
            return None
        if found := [wastes for wastes in _scan(words, _NAMES) if wastes is not None]:
            named = tuple(waste for waste in Waste if any(waste in group for group in found))
            # "Oil in plastic bottles" could be either.
            return None if named and not all(found) else named
    return _look_up(fold(item), _PACKAGING)


def names_only_wastes(text: str) -> bool:
    """True of "Papel y cartón", but not of a maker called "Plastic Works"."""
    words = fold(text[:LONGEST_LIST]).split()
    found = list(_scan(words, _MATERIALS))
    return (bool(found) and None not in found) or _look_up(" ".join(words), _PACKAGING) is not None


def resembles_waste(text: str) -> bool:
    """Whether any word is a waste's name, or a slip of the pen away from one."""
    return any(get_close_matches(word, _MATERIALS, 1, 0.85) for word in fold(text[:100]).split())


def yes_or_no(cell: str) -> bool | None:
    return YES_OR_NO.get(fold(cell) or cell)


def _scan(words: list[str], names: Mapping[str, Wastes]) -> Iterator[Wastes | None]:
    """What each word, or pair of words, means. Padding is passed over."""
    index = 0
    while index < len(words):
        pair = _look_up(" ".join(words[index : index + 2]), names)
        if pair is not None:
            yield pair
        elif words[index] not in _PADDING:
            yield _look_up(words[index], names)
        index += 1 if pair is None else 2


def _look_up(phrase: str, names: Mapping[str, Wastes]) -> Wastes | None:
    return names.get(phrase, names.get(phrase.removesuffix("s")))
