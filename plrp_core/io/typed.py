"""Reading a number that was typed as a language writes it."""

from contextlib import suppress
from decimal import Decimal
from string import digits

from babel import Locale, UnknownLocaleError
from babel.numbers import NumberFormatError, get_decimal_symbol, parse_decimal

from plrp_core.errors import InputError
from plrp_core.language import Language

EXAMPLE = 12345.6


def has_decimal_point(tag: str) -> bool:
    """Whether a locale, such as "de-CH", is known to write one."""
    with suppress(UnknownLocaleError, ValueError):
        return get_decimal_symbol(Locale.parse(tag, sep="-")) == "."
    return False


def read_number(text: str, language: Language) -> Decimal:
    """Strictly: thousands are parted in threes or not at all, so a foreign mark is refused."""
    bare, thousands = text.strip().replace("\N{MINUS SIGN}", "-"), language.marks[1]
    if thousands.isspace():  # No keyboard has the unbreakable one.
        bare = bare.replace(" ", thousands)
    # Babel would also take "NaN", and a decimal point wherever that does not part thousands.
    if set(bare) <= {*digits, "-", *language.marks}:
        with suppress(NumberFormatError, ArithmeticError):
            return parse_decimal(bare, Locale.parse(language.tag, sep="-"), strict=True)
    raise InputError(
        '"{text}" is not a number as this page writes them, such as {example:,.1f}.',
        text=text,
        example=EXAMPLE,
    )
