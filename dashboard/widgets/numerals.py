"""The numbers of a box or a column as text, where Streamlit would misread them.

Its own boxes and cells know nothing of the page's language.
"""

import math
from dataclasses import dataclass, field
from decimal import Decimal

from dashboard.frame import language
from plrp_core.errors import InputError
from plrp_core.io.typed import read_number
from plrp_core.language import ENGLISH, Language

IN_FULL = "%.12g"
LARGEST = 2**53 - 1
"""That a browser holds exactly."""


def are_english() -> bool:
    """Whether the visitor's are, so that Streamlit can be left to write and read them."""
    return language.visitors().marks == ENGLISH.marks


@dataclass(frozen=True)
class Numerals:
    least: float | None = None
    most: float | None = None
    whole: bool = False
    required: bool = False
    form: str = IN_FULL
    """As for the `%` operator."""
    language: Language = field(default_factory=language.visitors)

    def written(self, value: float | None) -> str:
        if value is None or math.isnan(value):
            return ""
        return self.language.marked(f"{Decimal(('%d' if self.whole else self.form) % value):,f}")

    def read(self, text: str | None) -> float | None:
        if not text or text.isspace():
            if self.required:
                raise InputError("A number is needed here.")
            return None
        number = read_number(text, self.language)
        if abs(number) > LARGEST:
            raise InputError('"{text}" has too many digits.', text=text)
        if self.whole and number != int(number):
            raise InputError('"{text}" is not a whole number.', text=text)
        value = int(number) if self.whole else float(number)
        if self.least is not None and value < self.least:
            raise InputError('"{text}" is less than {least:,.15g}.', text=text, least=self.least)
        if self.most is not None and value > self.most:
            raise InputError('"{text}" is more than {most:,.15g}.', text=text, most=self.most)
        return value
