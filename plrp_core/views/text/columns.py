"""Tables whose headings are messages.

Whatever shows a table says each heading with `retold`. Code that needs a certain column names it by
the constant that the table's module has for it, and never by its words.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

import pandas as pd

from plrp_core.language import ENGLISH
from plrp_core.language.message import Joined


class Numeric(Joined):
    """The heading of a column of numbers, which also says how to round them."""

    decimals: int
    percent: bool


def numeric(heading: str, decimals: int = 0, *, percent: bool = False) -> str:
    made = Numeric.make(ENGLISH, "", [heading])
    made.decimals, made.percent = decimals, percent
    return made


def decimals(heading: object) -> int:
    """How many are worth showing in the column."""
    return heading.decimals if isinstance(heading, Numeric) else 0


def is_percent(heading: object) -> bool:
    return isinstance(heading, Numeric) and heading.percent


def table_of(rows: Iterable[Mapping[str, object]], headings: Sequence[str] = ()) -> pd.DataFrame:
    """The columns are the `headings`, which even an empty table has, and the keys of the rows.

    Left to itself, pandas would keep them in an index of plain text.
    """
    rows = list(rows)
    columns = list(dict.fromkeys(chain(headings, *rows)))
    return pd.DataFrame(rows, columns=pd.Index(columns, dtype="object"))
