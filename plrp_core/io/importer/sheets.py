"""Which sheet of a workbook holds the customers, and which the depots."""

import shlex
from collections.abc import Sequence

from plrp_core.io.importer.choices import Answer, Question
from plrp_core.io.importer.columns.candidates import has_position
from plrp_core.io.importer.reading import KIND_WORDS
from plrp_core.io.tables.table import Table
from plrp_core.io.vocabulary.headers import SHEET_KINDS
from plrp_core.io.words import fold
from plrp_core.language import english
from plrp_core.language.phrases import listed, quoted


def pick_sheet(tables: Sequence[Table], kind: str, wanted: str | None) -> Table | Question:
    if wanted is not None:
        fitting = [table for table in tables if table.sheet == wanted]
        fitting = fitting or [table for table in tables if fold(table.sheet) == fold(wanted)]
        text = english("No sheet with data is called {wanted}.", wanted=quoted(wanted))
    else:
        wholes = [table for table in tables if not table.part]
        fitting = [table for table in wholes if has_position(table)] or wholes
        if len(fitting) > 1:
            fitting = [table for table in fitting if _kind_of(table) in (kind, None)]
            # A sheet with a plain name may well hold more customers, but hardly more depots.
            if kind == "depots":
                fitting = [table for table in fitting if _kind_of(table)] or fitting
        text = english("Which sheet holds the {kind}?", kind=KIND_WORDS[kind])
    if len(fitting) == 1:
        return fitting[0]
    names = [table.sheet for table in tables if table.sheet]
    flag = "--depot-sheet" if kind == "depots" else "--sheet"
    hint = f"{flag} with one of {listed(map(shlex.quote, names), 20)}" if names else f"no {flag}"
    return Question(text, "sheet", hint, tuple(Answer(name, name) for name in names))


def depot_sheet(tables: Sequence[Table], earlier: str | None = None) -> str | None:
    """The sheet that held them `earlier`, or that is named for depots, beside other places."""
    if len(tables) > 1 and earlier in [table.sheet for table in tables]:
        return earlier
    located = [table for table in tables if not table.part and has_position(table)]
    named = [table.sheet for table in located if _kind_of(table) == "depots"]
    return named[0] if len(named) == 1 < len(located) else None


def _kind_of(table: Table) -> str | None:
    kinds = {SHEET_KINDS.get(word) for word in fold(table.sheet).split()}
    return next((kind for kind in ("depots", "customers") if kind in kinds), None)
